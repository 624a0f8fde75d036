"""Users' text, made valid for the XML in workbooks and GPX files."""

import re

# The characters that XML 1.0 forbids, and the other control characters except tab and line feed.
_NOT_FOR_XML = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    """Replaces each character that XML cannot hold with a space."""
    return _NOT_FOR_XML.sub(" ", text.replace("\r\n", "\n"))


def shortened(text: str, limit: int, keep_end: int = 0) -> str:
    """Cuts text to `limit` UTF-16 units, in which Excel counts. An emoji takes two or more.

    An ellipsis marks the cut, and is followed by the last `keep_end` units.
    """
    units = text.encode("utf-16-le")
    if len(units) <= 2 * limit:
        return text
    start, end = units[: 2 * (limit - keep_end - 1)], units[len(units) - 2 * keep_end :]
    return "…".join(part.decode("utf-16-le", errors="ignore") for part in (start, end))
