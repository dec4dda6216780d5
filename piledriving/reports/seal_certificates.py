"""The certificates that an installation makes for itself: a small authority, and its one seal."""

import datetime as dt

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.x509.oid import NameOID

PrivateKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey

OWN_KEY_YEARS = 100
MADE_HERE = "Made by the installation"
_LONGEST_NAME = 64
# RFC 9608: no revocation list will ever name this certificate. The value is a DER NULL.
_NO_REVOCATION = x509.UnrecognizedExtension(x509.ObjectIdentifier("2.5.29.56"), b"\x05\x00")
# Trusting the authority must not mean trusting it for any web site or mailbox.
_NO_REAL_NAMES = x509.NameConstraints(
    permitted_subtrees=[x509.DNSName("invalid"), x509.RFC822Name("invalid")],
    excluded_subtrees=None,
)


def issue_certificates(key: PrivateKey, name: str) -> tuple[x509.Certificate, x509.Certificate]:
    """A certificate for `key`, and that of a new authority which signed it.

    The authority's key is thrown away, so whoever trusts it trusts this one seal and no other.
    """
    authority_key = ec.generate_private_key(ec.SECP256R1())
    # Readers find an authority by its name, so two installations must not share one.
    serial = x509.random_serial_number()
    now = dt.datetime.now(dt.UTC)
    period = (now - dt.timedelta(days=1), now + dt.timedelta(days=365.25 * OWN_KEY_YEARS))
    issuer = _name(f"Authority {serial % 2**32:08X} for {name}")
    authority = _authority(authority_key, issuer, serial, period)
    certificate = (
        x509.CertificateBuilder(
            issuer, _name(name), key.public_key(), x509.random_serial_number(), *period
        )
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(_usage(authority=False), critical=True)
        .add_extension(_NO_REVOCATION, critical=False)
        .add_extension(
            x509.AuthorityKeyIdentifier.from_issuer_public_key(authority_key.public_key()),
            critical=False,
        )
        .sign(authority_key, hashes.SHA256())
    )
    return certificate, authority


def authority_for(key: PrivateKey, self_signed: x509.Certificate) -> x509.Certificate:
    """An authority with the name and key of a certificate that has none.

    Version 1.0 made such certificates, and readers refuse to trust one directly. They accept this
    as its issuer, for the seals already made too.
    """
    period = (self_signed.not_valid_before_utc, self_signed.not_valid_after_utc)
    return _authority(key, self_signed.subject, self_signed.serial_number ^ 1, period)


def _authority(
    key: PrivateKey, name: x509.Name, serial: int, period: tuple[dt.datetime, dt.datetime]
) -> x509.Certificate:
    # The same bytes each time: a reader refuses two certificates with one serial number.
    repeatable = True if isinstance(key, ec.EllipticCurvePrivateKey) else None
    return (
        x509.CertificateBuilder(name, name, key.public_key(), serial, *period)
        .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
        .add_extension(_usage(authority=True), critical=True)
        .add_extension(_NO_REAL_NAMES, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256(), ecdsa_deterministic=repeatable)
    )


def _name(common_name: str) -> x509.Name:
    return x509.Name(
        [
            x509.NameAttribute(NameOID.ORGANIZATIONAL_UNIT_NAME, MADE_HERE),
            x509.NameAttribute(NameOID.COMMON_NAME, common_name[:_LONGEST_NAME]),
        ]
    )


def _usage(*, authority: bool) -> x509.KeyUsage:
    return x509.KeyUsage(
        digital_signature=not authority,
        content_commitment=not authority,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=authority,
        crl_sign=authority,
        encipher_only=False,
        decipher_only=False,
    )
