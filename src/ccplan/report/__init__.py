"""Results as sentences, tables and documents."""
