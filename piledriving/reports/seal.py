"""The installation's seal: a PAdES signature over a whole PDF. pyHanko is imported on first use."""

import datetime as dt
import hashlib
import io
import re
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs12

from .seal_certificates import MADE_HERE, authority_for, issue_certificates
from .seal_certificates import OWN_KEY_YEARS as OWN_KEY_YEARS
from .seal_marks import field_name

# pyHanko imports DSA, which no seal uses.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")

LEAST_RSA_BITS = 2048
TIMESTAMP_PATIENCE_SECONDS = 10
_PRIVATE_KEY = re.compile(rb"-----BEGIN [A-Z ]*PRIVATE KEY-----.+?-----END [A-Z ]+-----", re.DOTALL)


class SealError(Exception):
    """A key cannot be used. The message says why."""


class TimestampError(SealError):
    """Trusted time, or the proof that a certificate is not revoked, cannot be had."""


@dataclass(frozen=True)
class TimestampService:
    """An RFC 3161 time-stamping authority."""

    url: str
    roots: tuple[x509.Certificate, ...]
    """The authorities that vouch for it."""


@dataclass(frozen=True)
class SealKey:
    private_key: ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()

    @classmethod
    def generate(cls, name: str) -> Self:
        """A new key, certified by an authority of its own for longer than the records last."""
        key = ec.generate_private_key(ec.SECP256R1())
        certificate, authority = issue_certificates(key, name)
        return cls(key, certificate, (authority,))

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
        return MADE_HERE not in self.subject

    @property
    def trust_anchor(self) -> x509.Certificate:
        """The certificate that a PDF reader must import in order to trust this key's seals."""
        if not self.chain and not self.supplied:
            return authority_for(self.private_key, self.certificate)
        top, unused = self.certificate, {each.subject: each for each in self.chain}
        while top.issuer != top.subject and top.issuer in unused:
            top = unused.pop(top.issuer)
        return top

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

    def seal(self, pdf: bytes, *, code: str, timestamps: TimestampService | None = None) -> bytes:
        """Certify a PDF, allowing no later change: not even a stamp or a second signature.

        With `timestamps` the seal is PAdES B-LT, or TimestampError is raised. Without, it is B-B.
        """
        # pyHanko starts an event loop, which it cannot do in a thread that already runs one.
        with ThreadPoolExecutor(1) as thread:
            if timestamps is None:
                return thread.submit(self._sign, pdf, code).result()
            return thread.submit(self._sign_for_the_long_term, pdf, code, timestamps).result()

    def _sign(self, pdf: bytes, code: str, timestamper: Any = None, **long_term: Any) -> bytes:
        from asn1crypto.keys import PrivateKeyInfo
        from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
        from pyhanko.sign import fields, signers
        from pyhanko_certvalidator.registry import SimpleCertificateStore

        store = SimpleCertificateStore()  # type: ignore[no-untyped-call]
        store.register_multiple(map(_for_pyhanko, self.chain))
        signer = signers.SimpleSigner(
            signing_cert=_for_pyhanko(self.certificate),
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
            **long_term,
        )
        # A screen reader speaks this in place of the field's name.
        field = fields.SigFieldSpec(field_name(code), readable_field_name=f"Seal {code}")
        writer, sealed = IncrementalPdfFileWriter(io.BytesIO(pdf)), io.BytesIO()
        signers.sign_pdf(writer, details, signer, timestamper, field, output=sealed)
        return sealed.getvalue()

    def _sign_for_the_long_term(self, pdf: bytes, code: str, service: TimestampService) -> bytes:
        from pyhanko.sign.general import SigningError
        from pyhanko.sign.signers.pdf_signer import DSSContentSettings, SigDSSPlacementPreference
        from pyhanko.sign.timestamps import HTTPTimeStamper
        from pyhanko_certvalidator import ValidationContext
        from pyhanko_certvalidator.errors import PathError, ValidationError

        own_root = self.trust_anchor if self.chain else self.certificate
        context = ValidationContext(
            trust_roots=[_for_pyhanko(each) for each in (*service.roots, own_root)],
            allow_fetching=True,
            revocation_mode="hard-fail",
            time_tolerance=dt.timedelta(minutes=5),
        )
        try:
            return self._sign(
                pdf,
                code,
                HTTPTimeStamper(service.url, timeout=TIMESTAMP_PATIENCE_SECONDS),
                validation_context=context,
                embed_validation_info=True,
                signer_key_usage=set(),  # `require_usable` accepts either signing usage.
                # Under the signature, so that it still covers the whole file.
                dss_settings=DSSContentSettings(
                    include_vri=False, placement=SigDSSPlacementPreference.TOGETHER_WITH_SIGNATURE
                ),
            )
        except (PathError, ValidationError, SigningError) as error:
            raise TimestampError(
                "The certificate of the timestamp service or of the seal could not be checked. "
                f"{error.__cause__ or error}"
            ) from error
        except (OSError, ValueError, TypeError) as error:  # The last two: an unreadable answer.
            raise TimestampError(
                "The timestamp service is down, or did not answer with a timestamp."
            ) from error

    def _private_bytes(self, encoding: Encoding) -> bytes:
        return self.private_key.private_bytes(
            encoding, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )


def _for_pyhanko(certificate: x509.Certificate) -> Any:
    from asn1crypto.x509 import Certificate

    return Certificate.load(certificate.public_bytes(Encoding.DER))
