"""Opening hours by weekday, such as "Mo-Fr 08:00-18:00; Sa 09:00-13:00" or "L-D: 24H"."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from .. import words as w
from ..words import plain, says

# Monday first. Languages are kept apart because "Do", "Di" and "Ma" are different days in each.
_LANGUAGES = (
    "m,mo,mon,monday tu,tue,tues,tuesday w,we,wed,weds,wednesday th,thu,thur,thurs,thursday "
    "f,fr,fri,friday sa,sat,saturday su,sun,sunday",
    "l,lu,lun,lunes m,ma,mar,martes x,mi,mie,miercoles j,ju,jue,jueves v,vi,vie,viernes "
    "s,sa,sab,sabado d,do,dom,domingo",
    "mo,montag di,dienstag mi,mittwoch do,donnerstag fr,freitag sa,samstag so,sonntag",
    "lu,lun,lundi ma,mar,mardi me,mer,mercredi je,jeu,jeudi ve,ven,vendredi sa,sam,samedi "
    "di,dim,dimanche",
    "seg,segunda ter,terca qua,quarta qui,quinta sex,sexta sab,sabado dom,domingo",
    "lun,lunedi mar,martedi mer,mercoledi gio,giovedi ven,venerdi sab,sabato dom,domenica",
    "ma,maandag di,dinsdag wo,woensdag do,donderdag vr,vrijdag za,zaterdag zo,zondag",
)
_GROUPS = {
    r"daily|everyday|diario|diariamente|taglich|dagelijks|tlj": range(7),
    r"weekdays?|laborables|wochentags|werkdagen": range(5),
    r"werktags": range(6),
    r"weekends?|wochenende": range(5, 7),
    r"ph|sh|holidays?|festivos?|feiertage?s?|feries?|feriados?": range(0),
}
_EVERY_DAY = re.compile(r"(?i)every day|todos los d[ií]as|tous les jours|todos os dias|\b7j?/7\b")
_PORTUGUESE = {"2": "seg", "3": "ter", "4": "qua", "5": "qui", "6": "sex"}
_TO = r"to|through|thru|a|al|au|bis|ate|t m|tot"
_JOINING = r"and|y|e|et|und|en|de|du|from|von|van|das|dal|feira|on|public"
# A word, but not the "h" of "9h" or the letters of "a.m."
_WORD = re.compile(r"(?<![^\W_])(?<![aApP]\.)(?![aApP]\. ?[mM]\b)[^\W\d_]+")

Days = frozenset[int]


def _names(language: str) -> dict[str, int]:
    days = [(name, day) for day, names in enumerate(language.split()) for name in names.split(",")]
    return dict(days) | {f"{name}s": day for name, day in days if len(name) > 4}


_TABLES = tuple(map(_names, _LANGUAGES))
_LONG_NAMES = {name: day for table in _TABLES for name, day in table.items() if len(name) > 2}
WEEKDAY = "|".join([*_LONG_NAMES, "weekdays?", "weekends?"])


def days_in_header(header: str) -> Days:
    """ "Hours Mon-Fri" gives 0 to 4."""
    text = plain(header)
    named = [_LONG_NAMES[word] for word in text.split() if word in _LONG_NAMES]
    if named:
        return _span(named[0], named[-1])
    return frozenset(day for words, days in _GROUPS.items() if says(text, words) for day in days)


def _span(first: int, last: int) -> Days:
    return frozenset(day % 7 for day in range(first, first + (last - first) % 7 + 1))


@dataclass(frozen=True)
class WeekReader:
    language: int

    @classmethod
    def for_cells(cls, cells: Iterable[str]) -> "WeekReader":
        """A reader for the language that recognises most of the words in these cells."""
        words = {plain(word) for cell in set(cells) for word in _WORD.findall(cell)}
        return cls(max(range(len(_TABLES)), key=lambda at: len(words & _TABLES[at].keys())))

    def split(self, cell: str) -> list[tuple[Days, str]]:
        """Each set of days with the text of its hours. Empty if the cell names no day."""
        text = re.sub(r"\b([2-6])ª", lambda day: _PORTUGUESE[day[1]], _EVERY_DAY.sub("daily", cell))
        text = re.sub(r"(?i)\b(except|sauf|excepto|au[ßs]+er)\b", "closed", text)
        groups: list[tuple[set[int], int, int]] = []
        last: int | None = None
        for match in _WORD.finditer(text):
            if (days := _days_of(plain(match[0]), self.language)) is None:
                continue
            between = text[groups[-1][2] : match.start()] if groups else "0"
            if re.fullmatch(rf"(({_TO}|{_JOINING}) ?)*", plain(between)):
                is_span = says(plain(between), _TO) or re.search(r"[-–—]\s*$", between)
                found, start, _ = groups.pop()
                found |= (
                    _span(last, days[0]) if is_span and days and last is not None else set(days)
                )
                groups.append((found, start, match.end()))
            else:
                groups.append((set(days), match.start(), match.end()))
            last = days[-1] if days else None
        if not groups:
            return []
        edges = [0, *(edge for _, start, end in groups for edge in (start, end)), len(text)]
        texts = [_trimmed(text[a:b]) for a, b in zip(edges[::2], edges[1::2], strict=True)]
        sets = [frozenset(days) for days, _, _ in groups]
        if texts[0] and not texts[-1]:  # "9-17 Mon-Fri", or "9-17, closed on Sundays"
            if closing := re.fullmatch(rf"(?is)(.*)\b({w.CLOSED})", texts[-2]):
                texts[-2:] = _trimmed(closing[1]), closing[2]
                texts[0] = texts[0] or "any time" * (len(sets) == 1)
            else:
                return list(zip(sets, texts, strict=False))
        for at in range(1, len(sets)):  # "daily 8-20, closed Tuesday"
            if not texts[at + 1] and (
                closing := re.fullmatch(rf"(?is)(.+)\b({w.CLOSED})", texts[at])
            ):
                texts[at : at + 2] = _trimmed(closing[1]), closing[2]
        others = [(_span(0, 6), texts[0])] if texts[0] else []  # "9-17; Sun off"
        return [*others, *zip(sets, texts[1:], strict=True)]


@lru_cache(maxsize=1024)
def _days_of(word: str, language: int) -> range | None:
    day = _TABLES[language].get(word, _LONG_NAMES.get(word))
    if day is not None:
        return range(day, day + 1)
    return next((days for words, days in _GROUPS.items() if re.fullmatch(words, word)), None)


def _trimmed(text: str) -> str:
    edge = r"[\s:;,.|/()\[\]\"'–-]"
    text = re.sub(rf"(?i)^(?:{edge}|feira\b)+", "", text)
    words = re.split(rf"({edge}+)", text)
    while words and re.fullmatch(rf"(?i){edge}*|{_JOINING}|open|abierto", words[-1]):
        words.pop()
    return "".join(words)
