"""Secrets that must be stored, in a form that the database alone does not give away."""

import base64

from cryptography.fernet import Fernet
from django.utils.crypto import salted_hmac


def cipher_for(purpose: str) -> Fernet:
    """Return a cipher whose key comes from the installation's secret key and this purpose."""
    key = salted_hmac(f"piledriving.{purpose}", "", algorithm="sha256").digest()
    return Fernet(base64.urlsafe_b64encode(key))
