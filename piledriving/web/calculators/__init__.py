"""The calculators, the reference tables, and the data forms kept beside the driving record."""
