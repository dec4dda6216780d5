"""Delimited text and workbooks as rows of cells. Nothing here knows what a pile is."""
