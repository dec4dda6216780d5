"""Setting up a foundation."""
