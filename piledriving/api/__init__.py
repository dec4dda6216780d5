"""The JSON API. It asks the same services as the pages, so it has the same permissions."""
