"""Formulas, readings and weights. Nothing here knows Django, files or an agency's paperwork."""
