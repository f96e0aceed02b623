"""One module for each way of writing the document model."""
