"""Backing up a whole installation to one ZIP file, and restoring it on either database."""

from piledriving.services.backups.layout import BackupError, Manifest
from piledriving.services.backups.reading import restore_backup
from piledriving.services.backups.writing import write_backup

__all__ = ["BackupError", "Manifest", "restore_backup", "write_backup"]
