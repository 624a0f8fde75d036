"""Several names in one cell."""

import re


def split_list(text: str, separators: str) -> list[str]:
    """The semicolon of an HTML entity that an export left in, such as &amp;, is not a separator."""
    names = [""]
    for part in re.split(rf"(&(?:amp|nbsp|quot|apos|lt|gt|#\d+);|[{separators}])", text):
        if len(part) == 1 and part in separators:
            names.append("")
        else:
            names[-1] += part
    return names
