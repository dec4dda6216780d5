"""One pile's page."""
