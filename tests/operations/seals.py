"""Checking seals with other people's tools, and a timestamp service to make them with."""

import asyncio
import datetime as dt
import io
import shutil
import socket
import subprocess
import tempfile
import threading
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from pypdf import PdfWriter

from piledriving.reports.seal import SealKey

needs_nss = pytest.mark.skipif(
    not (shutil.which("pdfsig") and shutil.which("certutil")),
    reason="needs poppler-utils and libnss3-tools",
)
TRUSTED = "Certificate is Trusted"


def blank_pdf():
    writer, pdf = PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    writer.write(pdf)
    return pdf.getvalue()


def pdfsig(pdf, *, trusting):
    """What pdfsig says once this PEM certificate is imported, as docs/seals.md describes."""
    with tempfile.TemporaryDirectory() as folder:
        store, file = f"sql:{folder}", Path(folder) / "report.pdf"
        file.write_bytes(pdf)
        subprocess.run(["certutil", "-N", "-d", store, "--empty-password"], check=True)
        importing = ["certutil", "-A", "-d", store, "-n", "seal", "-t", ",C,", "-a"]
        subprocess.run(importing, input=trusting, text=True, check=True)
        command = ["pdfsig", "-nssdir", store, file]
        return subprocess.run(command, capture_output=True, text=True).stdout


class Authority:
    """Certomancer on the loopback address: a root, its revocation list and a timestamp service.

    The root has also certified an agency's seal for 30 days, and a seal that it then revoked.
    """

    def __init__(self, folder):
        from certomancer.registry import ArchLabel, CertomancerConfig

        self.listener = socket.create_server(("127.0.0.1", 0))
        prefix = f"http://127.0.0.1:{self.listener.getsockname()[1]}"
        self.timestamp_url = f"{prefix}/state/tsa/clock"
        self.keys = {x: ec.generate_private_key(ec.SECP256R1()) for x in ("root", "seal", "old")}
        self.keys["clock"] = rsa.generate_private_key(65537, 2048)
        for name, key in self.keys.items():
            plain = (serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
            (folder / name).write_bytes(key.private_bytes(serialization.Encoding.PEM, *plain))
        self.config = CertomancerConfig(
            self._description(prefix), key_search_dir=str(folder), external_url_prefix=prefix
        )
        self.pki = self.config.get_pki_arch(ArchLabel("state"))
        self.roots_file = folder / "roots.pem"
        self.roots_file.write_bytes(
            self.certificate("root").public_bytes(serialization.Encoding.PEM)
        )

    def certificate(self, name):
        from certomancer.registry import CertLabel

        return x509.load_der_x509_certificate(self.pki.get_cert(CertLabel(name)).dump())

    def seal_key(self, name):
        return SealKey(self.keys[name], self.certificate(name), (self.certificate("root"),))

    def __enter__(self):
        from aiohttp import web
        from certomancer.integrations.aiohttp_animator import build_animator_app

        self.loop = asyncio.new_event_loop()
        self.thread = threading.Thread(target=self.loop.run_forever, daemon=True)
        self.thread.start()
        self.runner = web.AppRunner(build_animator_app(self.config.pki_archs, with_web_ui=False))
        self._run(self.runner.setup())
        self._run(web.SockSite(self.runner, self.listener).start())
        return self

    def __exit__(self, *error):
        self._run(self.runner.cleanup())
        self.loop.call_soon_threadsafe(self.loop.stop)
        self.thread.join()
        self.loop.close()

    def _run(self, work):
        return asyncio.run_coroutine_threadsafe(work, self.loop).result()

    def _description(self, prefix):
        def day(offset):
            return f"{dt.datetime.now(dt.UTC) + dt.timedelta(days=offset):%Y-%m-%dT%H:%M:%S%z}"

        def certificate(days, usage, *extensions):
            return {
                "issuer": "root",
                "validity": {"valid-from": day(-10), "valid-to": day(days)},
                "extensions": [{"id": "key_usage", "critical": True, "smart-value": {
                    "schema": "key-usage", "params": usage}}, *extensions],
            }  # fmt: skip

        is_authority = {"id": "basic_constraints", "critical": True, "value": {"ca": True}}
        tells_time = {"id": "extended_key_usage", "critical": True, "value": ["time_stamping"]}
        listed = {
            "id": "crl_distribution_points",
            "smart-value": {"schema": "crl-dist-url", "params": {"crl-repo-names": ["root"]}},
        }
        revoked = {"revocation": {"revoked-since": day(-11), "reason": "key_compromise"}}
        return {
            "external-url-prefix": prefix,
            "keysets": {"state": {"keys": {name: {"path": name} for name in self.keys}}},
            "pki-architectures": {
                "state": {
                    "keyset": "state",
                    "entities": {name: {"common-name": f"Test {name}"} for name in self.keys},
                    "certs": {
                        "root": certificate(3650, ["key_cert_sign", "crl_sign"], is_authority),
                        "clock": certificate(3650, ["digital_signature"], tells_time, listed),
                        "seal": certificate(30, ["digital_signature", "non_repudiation"], listed),
                        "old": certificate(30, ["digital_signature"], listed) | revoked,
                    },
                    "services": {
                        "crl-repo": {
                            "root": {
                                "for-issuer": "root",
                                "signing-key": "root",
                                "simulated-update-schedule": "P900D",
                            }
                        },
                        "time-stamping": {
                            "clock": {"signing-key": "clock", "signing-cert": "clock"}
                        },
                    },
                }
            },
        }
