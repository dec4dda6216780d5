"""The calculators, the reference tables, and the sheets kept beside the driving record."""
