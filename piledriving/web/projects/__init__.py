"""Projects, their pay summary and their cut-off stock."""
