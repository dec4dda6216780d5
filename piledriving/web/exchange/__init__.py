"""Import and export pages, and the page of API tokens."""
