"""`piledriving seal`: show or replace the key that seals reports."""

import getpass
import os
import sys
from pathlib import Path
from typing import Any

from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding
from django.core.management import BaseCommand, CommandError, CommandParser

from piledriving.reports.seal import SealError, SealKey
from piledriving.services.errors import Refused
from piledriving.services.review import keys

PASSPHRASE = "PILEDRIVING_SEAL_PASSPHRASE"


class Command(BaseCommand):
    help = "Show the key that seals reports, or replace it. Earlier seals still verify."

    def add_arguments(self, parser: CommandParser) -> None:
        choice = parser.add_mutually_exclusive_group()
        choice.add_argument(
            "--install",
            type=Path,
            metavar="FILE",
            help=f"use the agency's key, as PKCS #12 or PEM; a passphrase is read from "
            f"{PASSPHRASE} or asked for",
        )
        choice.add_argument("--renew", action="store_true", help="make a new key and authority")
        choice.add_argument(
            "--replace-lost",
            action="store_true",
            help="make new keys in place of those that are lost for good, so that `serve` starts",
        )
        choice.add_argument(
            "--certificate",
            action="store_true",
            help="print the certificate that PDF readers should trust",
        )

    def handle(
        self, *args: str, install: Path | None, renew: bool, certificate: bool, **options: Any
    ) -> None:
        try:
            if options["replace_lost"]:
                self._replace_lost()
            if install or renew:
                keys.install_key(_read(install) if install else keys.new_key())
            key = keys.current_key()
        except SealError as error:
            raise CommandError(f"{install} cannot be used, so nothing changed. {error}") from error
        except (Refused, OSError) as error:
            raise CommandError(error) from error
        if certificate:
            self.stdout.write(key.trust_anchor.public_bytes(Encoding.PEM).decode())
        else:
            to_trust = key.trust_anchor.fingerprint(SHA256()).hex()
            self.stdout.write(
                f"Reports are sealed by: {key.subject}\n"
                f"Certificate SHA-256: {key.fingerprint}\n"
                f"Valid until: {key.expires:%Y-%m-%d}\n"
                f"SHA-256 of the certificate to trust: {to_trust}"
            )

    def _replace_lost(self) -> None:
        consequences = {
            keys.KEY_FILE: "Give PDF readers the new `piledriving seal --certificate`.",
            keys.SECRET_KEY_FILE: "Everyone signs in again, and old password links are void.",
        }
        made = [f"Made a new {name}. {consequences[name]}" for name in keys.replace_lost_keys()]
        self.stdout.write("\n".join(made) or "No key is lost, so nothing changed.")


def _read(file: Path) -> SealKey:
    content = file.read_bytes()
    try:
        return SealKey.parse(content, os.environ.get(PASSPHRASE, "").encode() or None)
    except SealError:
        if PASSPHRASE in os.environ or not sys.stdin.isatty():
            raise
        return SealKey.parse(content, getpass.getpass(f"Passphrase for {file}: ").encode() or None)
