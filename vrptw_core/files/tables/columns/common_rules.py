"""The header rules that apply to every kind of table."""

from .. import words as w
from ..values.weekdays import WEEKDAY

# Each rule is a field and the groups of words that must all appear. Earlier matches are likelier.
# The field "" marks a header as something else, and no later rule applies.
Rule = tuple[str, ...]


def without(words: str) -> str:
    """A group that matches if none of these words appear."""
    return rf"^(?!.*\b(?:{words})\b).+"


MAXIMUM = r"max\w*|limit\w*|most|hochst\w*"
ANY_UNIT = "|".join(w.LOAD_UNITS[unit][0] for unit in w.LOAD_UNITS if len(unit) > 1)
PHONE = r"\w*phone|tel|telf|tfno|tlf|telefo\w*|movil|mobile?|celular|whatsapp"
NEVER_USED: list[Rule] = [
    ("", r"e ?mail|fax|url|website|ip|vin"),
    ("", r"cm|inch(es)?|altitude?|elevation|accuracy"),
    ("", r"mm", without(r"h|hh|ss|dd")),
]
PLACE: list[Rule] = [
    ("point", w.LAT, w.LON),
    ("lat", w.LAT),
    ("lon", w.LON),
    ("x", r"x|x ?coord\w*|coordx|utmx|eastings?|^(e|east|este)$|rechtswert|ostwert"),
    ("y", r"y|y ?coord\w*|coordy|utmy|northings?|^(n|north|norte)$|hochwert|nordwert"),
]
HOURS: list[Rule] = [
    ("window_start", r"not before|no antes|no earlier|nicht vor|pas avant|nao antes"),
    (
        "window_end",
        r"not after|no later|no despues|nicht nach|pas apres|(deliver\w*|arrive|due) by",
    ),
    ("window", f"{w.START}|{w.OPENS}", f"{w.END}|{w.CLOSES}"),
    (
        "window",
        r"(opening|business|working|store|operating) (hours|times)|o?e?ffnungszeiten"
        r"|openingstijden",
    ),
    ("window_end", w.CLOSES),
    ("window_start", w.OPENS),
    ("window_end", w.END),
    ("window_start", w.START),
    ("window_start", f"{w.WINDOW}|hora|heure", r"de|da|min|minima"),
    ("window_end", f"{w.WINDOW}|hora|heure", r"a|max|maxima"),
    ("window", f"{w.WINDOW}|{WEEKDAY}|hours"),
    ("window", rf"^({w.MORNING}|{w.AFTERNOON}|{w.EVENING})$"),
]
