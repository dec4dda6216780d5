"""Keeping secrets out of the log."""

import logging
import re

# By its place in a link, for one that was cut short, and by its shape, for one in another path.
_TOKEN = re.compile(
    r"""(?P<link>password/+[^/\s]+/+)[^/\s'"]+|[0-9a-z]{1,13}-[0-9a-f]{32}|pile_[\w-]{43}""",
    re.IGNORECASE,
)


def without_tokens(text: str) -> str:
    """Return `text` with the token of any password link, and any API token, left out."""
    return _TOKEN.sub(r"\g<link>…", text)


class HideTokens(logging.Filter):
    """Take tokens out of a message. Django logs the path of each request that it refuses."""

    def filter(self, record: logging.LogRecord) -> bool:
        message = record.getMessage()
        if (hidden := without_tokens(message)) != message:
            record.msg, record.args = hidden, ()
        return True
