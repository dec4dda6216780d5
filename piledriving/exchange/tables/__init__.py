"""Pile tables and logs: from a sheet's cells to a record, and back."""
