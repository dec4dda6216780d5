"""Encrypting backups in the age format, which the `age` program also opens."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import pyrage
from pyrage.x25519 import Identity, Recipient

from piledriving.services.backups.layout import BackupError

_OPENING = b"age-encryption.org/"


def write_new_key(path: Path) -> str:
    """Write a private key to a new file that only its owner can read. Return its public key."""
    key = Identity.generate()
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
        file.write(f"# public key: {key.to_public()}\n{key}\n")
    return str(key.to_public())


def recipients_of(public_keys: Sequence[str]) -> list[Recipient]:
    try:
        return [Recipient.from_str(key.strip()) for key in public_keys]
    except pyrage.RecipientError:
        raise BackupError("A backup's public key must be an age key, beginning age1.") from None


@contextmanager
def encrypting(target: IO[bytes], public_keys: Sequence[str], scratch: Path) -> Iterator[IO[bytes]]:
    """Yield a file whose content reaches `target`, encrypted if there are any keys."""
    if not public_keys:
        yield target
        return
    recipients = recipients_of(public_keys)
    with tempfile.TemporaryFile(dir=scratch) as plain:
        yield plain
        plain.seek(0)
        try:
            pyrage.encrypt_io(plain, target, recipients)
        except pyrage.EncryptError as error:
            raise BackupError(f"The backup could not be encrypted: {error}") from error


@contextmanager
def decrypted(path: Path, key_file: Path | None) -> Iterator[IO[bytes]]:
    """Yield a backup's ZIP, whether or not its file is encrypted."""
    with path.open("rb") as file:
        encrypted = file.read(len(_OPENING)) == _OPENING
        file.seek(0)
        if not encrypted:
            yield file
            return
        if key_file is None:
            raise BackupError(f"{path} is encrypted. Give its private key's file with --key.")
        lines = key_file.read_text("ascii", "replace").split()
        with tempfile.TemporaryFile() as plain:
            try:
                keys = [Identity.from_str(x) for x in lines if x.startswith("AGE-SECRET-KEY-")]
                pyrage.decrypt_io(file, plain, keys)
            except (pyrage.DecryptError, pyrage.IdentityError, OSError) as error:
                cause = f"{key_file} does not open {path}, or the backup is damaged: {error}"
                raise BackupError(cause) from error
            yield plain
