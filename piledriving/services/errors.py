"""Why a write was turned away. Bad data raises `record_file.RecordError` instead."""


class Refused(Exception):
    """The action cannot be done as things stand. The message says what to do."""


class Stale(Refused):
    """Someone else saved first."""


class Locked(Refused):
    """A signed report covers this data."""
