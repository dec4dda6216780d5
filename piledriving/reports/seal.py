"""The installation's seal: a PAdES signature over a whole PDF. pyHanko is imported on first use."""

import datetime as dt
import hashlib
import io
import re
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs12
from cryptography.x509.oid import NameOID

from .seal_marks import field_name

# pyHanko imports DSA, which no seal uses.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")

OWN_KEY_YEARS = 100
LEAST_RSA_BITS = 2048
_MADE_HERE = "Made by the installation"
_PRIVATE_KEY = re.compile(rb"-----BEGIN [A-Z ]*PRIVATE KEY-----.+?-----END [A-Z ]+-----", re.DOTALL)


class SealError(Exception):
    """A key cannot be used. The message says why."""


@dataclass(frozen=True)
class SealKey:
    private_key: ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()

    @classmethod
    def generate(cls, name: str) -> Self:
        """A new key with a self-signed certificate that outlasts the records."""
        key = ec.generate_private_key(ec.SECP256R1())
        subject = x509.Name(
            [
                x509.NameAttribute(NameOID.ORGANIZATIONAL_UNIT_NAME, _MADE_HERE),
                x509.NameAttribute(NameOID.COMMON_NAME, name[:64]),
            ]
        )
        now = dt.datetime.now(dt.UTC)
        signing_only = x509.KeyUsage(
            digital_signature=True,
            content_commitment=True,
            key_encipherment=False,
            data_encipherment=False,
            key_agreement=False,
            key_cert_sign=False,
            crl_sign=False,
            encipher_only=False,
            decipher_only=False,
        )
        certificate = (
            x509.CertificateBuilder(subject, subject, key.public_key(), x509.random_serial_number())
            .not_valid_before(now - dt.timedelta(days=1))
            .not_valid_after(now + dt.timedelta(days=365.25 * OWN_KEY_YEARS))
            .add_extension(signing_only, critical=True)
            .sign(key, hashes.SHA256())
        )
        return cls(key, certificate)

    @classmethod
    def parse(cls, content: bytes, passphrase: bytes | None = None) -> Self:
        """Read PKCS #12, or PEM that holds a private key and its certificates."""
        try:
            if found := _PRIVATE_KEY.search(content):
                key: object = serialization.load_pem_private_key(found[0], passphrase)
                certificates = x509.load_pem_x509_certificates(content)
            else:
                key, first, others = pkcs12.load_key_and_certificates(content, passphrase)
                certificates = [first, *others] if first else others
        except (ValueError, TypeError, UnsupportedAlgorithm) as error:
            raise SealError(
                "It is not a private key with its certificate, as PKCS #12 or PEM, or its "
                "passphrase is wrong."
            ) from error
        if not isinstance(key, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey):
            raise SealError("It holds no RSA or elliptic-curve private key.")
        if isinstance(key, rsa.RSAPrivateKey) and key.key_size < LEAST_RSA_BITS:
            raise SealError(f"Its RSA key is shorter than {LEAST_RSA_BITS} bits.")
        own = next((each for each in certificates if each.public_key() == key.public_key()), None)
        if own is None:
            raise SealError("It holds no certificate that belongs to its private key.")
        return cls(key, own, tuple(each for each in certificates if each != own))

    def as_pem(self) -> bytes:
        certificates = (each.public_bytes(Encoding.PEM) for each in (self.certificate, *self.chain))
        return self._private_bytes(Encoding.PEM) + b"".join(certificates)

    @property
    def subject(self) -> str:
        return self.certificate.subject.rfc4514_string()

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.certificate.public_bytes(Encoding.DER)).hexdigest()

    @property
    def supplied(self) -> bool:
        return _MADE_HERE not in self.subject

    @property
    def expires(self) -> dt.datetime:
        return self.certificate.not_valid_after_utc

    def require_usable(self) -> None:
        now, starts = dt.datetime.now(dt.UTC), self.certificate.not_valid_before_utc
        if now > self.expires:
            raise SealError(f"Its certificate expired on {self.expires:%m/%d/%Y}.")
        if now < starts:
            raise SealError(f"Its certificate is not valid until {starts:%m/%d/%Y}.")
        with suppress(x509.ExtensionNotFound):
            usage = self.certificate.extensions.get_extension_for_class(x509.KeyUsage).value
            if not (usage.digital_signature or usage.content_commitment):
                raise SealError("Its certificate is not for signing.")

    def seal(self, pdf: bytes, *, code: str) -> bytes:
        """Certify a PDF, allowing no later change: not even a stamp or a second signature."""
        from asn1crypto.keys import PrivateKeyInfo
        from asn1crypto.x509 import Certificate
        from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
        from pyhanko.sign import fields, signers
        from pyhanko_certvalidator.registry import SimpleCertificateStore

        own, *chain = (
            Certificate.load(each.public_bytes(Encoding.DER))
            for each in (self.certificate, *self.chain)
        )
        store = SimpleCertificateStore()  # type: ignore[no-untyped-call]
        store.register_multiple(chain)
        signer = signers.SimpleSigner(
            signing_cert=own,
            signing_key=PrivateKeyInfo.load(self._private_bytes(Encoding.DER)),
            cert_registry=store,
        )
        details = signers.PdfSignatureMetadata(
            field_name=field_name(code),
            reason="The installation's seal over authenticated sign-offs",
            subfilter=fields.SigSeedSubFilter.PADES,
            md_algorithm="sha256",
            certify=True,
            docmdp_permissions=fields.MDPPerm.NO_CHANGES,
        )
        writer, sealed = IncrementalPdfFileWriter(io.BytesIO(pdf)), io.BytesIO()
        # pyHanko starts an event loop, which it cannot do in a thread that already runs one.
        with ThreadPoolExecutor(1) as thread:
            thread.submit(signers.sign_pdf, writer, details, signer, output=sealed).result()
        return sealed.getvalue()

    def _private_bytes(self, encoding: Encoding) -> bytes:
        return self.private_key.private_bytes(
            encoding, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
