"""Decodes a file by its byte order mark, as UTF-8, or in a guessed legacy code page."""

import codecs
import re

from ...model import InputError

ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Windows-1252 (Western European)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "cp1257": "Windows-1257 (Baltic)",
    "cp874": "Windows-874 (Thai)",
    "gb18030": "GBK (simplified Chinese)",
    "big5": "Big5 (traditional Chinese)",
    "cp932": "Shift JIS (Japanese)",
    "cp949": "EUC-KR (Korean)",
    "iso8859-2": "ISO 8859-2 (Central European)",
    "iso8859-5": "ISO 8859-5 (Cyrillic)",
    "koi8-r": "KOI8-R (Cyrillic)",
    "cp850": "DOS 850 (Western European)",
    "mac-roman": "Mac Roman (Western European)",
}
# An escaped backslash, a whole pair of surrogates, or one alone.
_JSON_ESCAPE = re.compile(r"\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w|(\\ud[89a-f]\w\w)", re.IGNORECASE)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Patterns that are rare in Western words, but common when another code page is read as cp1252.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f]{3}|[\ufffdðþýÐÞÝšžŠŽŸìÌù]\B|[\ufffdýšžŸ]|[£¥¯¹³¼¾¿±¶µ¦¬‚„†‡‰ˆƒ¤¢][^\W\d]"
    r"|[a-z]{2}[¹¿±³¾‡ˆ¤¢]|[a-z][ºª][a-z]|[a-z]{3}[ºª]|\bª|[œŒ](?![uiU])|ñ(?![aeiouáéíóú])"
    r"|[èÈ][aeiouáí]|\bÈ[^v\W]|[aeiou]è[kn]|i[æè]\b|(?<=[a-zA-Z])ø[aeiouáíé]|õ(?!e)|û(?![ltrn])"
    r"|[^\W\d]ã(?![oesmz])\B|(?<![hmM])ã\b|ê(?![mntlsvcrp]|\b)|[a-z][À-Þ]|(?<![aeiouAEIOUg])[ëï]"
    r"|[aeiou]ò|ò[aeiou]"
)


def decode(name: str, data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and its encoding if that had to be guessed. A byte order mark is always obeyed."""
    guess = ""
    if encoding and not data.startswith((codecs.BOM_UTF8, *(mark for mark, _ in _MARKS))):
        text = _decode_as(name, data, encoding)
    else:
        try:
            text = data.decode(_marked_encoding(data))
        except UnicodeDecodeError:
            guess = _guess_encoding(data)
            text = data.decode(guess, errors="replace")
    text = text.rstrip("\x00\x1a")
    if "\x00" in text or len(re.findall(r"[\x01-\x08\x0e-\x1f]", text[:2000])) > 20:
        raise InputError(f"{name} is not a table: it contains binary data. Save it as CSV or xlsx.")
    return text.lstrip("\ufeff"), guess


def encoding_notice(name: str, guess: str) -> str:
    if guess == "utf-8":
        return f"{name} has bytes that are not UTF-8; check names with accents."
    shown = ENCODINGS.get(guess, guess)
    return f"{name} was read as {shown}; if names look wrong, choose another encoding (--encoding)."


def is_utf8(data: bytes) -> bool:
    """If so, an encoding that was chosen for another file does not apply to this one."""
    return data.decode(errors="ignore").encode() == data


def _decode_as(name: str, data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{name} is not in {encoding}: line {line} cannot be decoded; choose another encoding."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"There is no encoding '{encoding}'; write a name such as utf-8, cp1250 or gbk."
        ) from None


def _marked_encoding(data: bytes) -> str:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8-sig")
    start = data[:2000]
    if encoding == "utf-8-sig" and start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return encoding


def _guess_encoding(data: bytes) -> str:
    lines = b"\n".join([line for line in data.splitlines() if not line.isascii()][:500])[:100_000]
    beyond_ascii = re.findall(r"[^\x00-\x7f]", lines.decode(errors="replace"))
    if beyond_ascii.count("\ufffd") * 3 <= len(beyond_ascii):
        return "utf-8"  # with a stray byte or two
    # Detectors often mistake Western names, so they are asked only about text that looks wrong.
    western = re.sub(r"[…–—“”‘’«»·•\xa0]", " ", lines.decode("cp1252", errors="replace"))
    words = {word for word in re.split(r"[\s,;|]", western) if not word.isascii()}
    odd = sum(bool(_NOT_WESTERN.search(word)) for word in words)
    if odd * 8 <= len(words):
        return "cp1252"
    import chardet

    guess = chardet.detect(lines, include_encodings=list(ENCODINGS)[1:], compat_names=False)
    found = codecs.lookup(guess["encoding"] or "cp1252").name
    return {"big5hkscs": "big5"}.get(found, found)


def without_half_characters(json_text: str) -> str:
    """Replaces unpaired surrogates, such as half an emoji, which the database cannot store."""
    return _JSON_ESCAPE.sub(lambda found: r"\ufffd" if found[1] else found[0], json_text)
