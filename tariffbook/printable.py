"""Text from a filing or a user, made harmless for a terminal or a page."""

import re

# Escape codes, other controls, the marks that reorder text, and bytes that were not Unicode.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def safe(text: object) -> str:
    """With nothing left that a terminal would obey, or that makes a figure read backwards."""
    return _UNPRINTABLE.sub("\ufffd", str(text))


def printable(text: str) -> str:
    """Safe, and on one line, with its spaces as they were."""
    return safe(re.sub(r"[\t\r\n]+", " ", text))


def one_line(text: object) -> str:
    return safe(" ".join(str(text).split()))
