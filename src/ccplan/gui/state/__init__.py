"""What the views share: the open plan, its background work and the preferences."""
