"""Photographs of piles: taking them in, and giving them to reports and archives."""
