"""Signing, submitting, reviewing and verifying reports."""
