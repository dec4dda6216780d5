"""Pile driving records, bearings and official reports for bridge foundations."""

__version__ = "1.0.0"
