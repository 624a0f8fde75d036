"""JavaScript modules, joined into one script without a build step."""

import re
from functools import cache
from importlib.resources import files

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)


@cache
def join_modules(package: str, entry: str) -> str:
    """The joined modules share one scope, so each top-level name must be unique among them."""
    texts: dict[str, str] = {}
    seen: set[str] = set()

    def add(name: str) -> None:
        seen.add(name)
        text = files(package).joinpath("scripts", name).read_text("utf-8")
        for needed in _IMPORT.findall(text):
            if needed not in seen:
                add(needed)
        texts[name] = _EXPORT.sub("", _IMPORT.sub("", text))

    add(entry)
    return "\n".join(texts.values())
