"""Edges of the rules: each test fails for a change that mutation testing found unnoticed."""
