"""Photographs on a pile's page, and from field mode."""
