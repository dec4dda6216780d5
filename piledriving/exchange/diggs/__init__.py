"""DIGGS 3, the geotechnical data standard. https://diggsml.org"""
