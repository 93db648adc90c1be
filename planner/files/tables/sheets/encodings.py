"""Finds the encoding of a text table. Most of such a file is ASCII, which leaves general detectors little to go on."""

import re
import unicodedata

from planner.files.disk import decode_unicode
from planner.files.tables.words import kind_mentioned
from planner.model.errors import InputError

_SIGNS = "°º–—‘’“”«»€×½µ´…\xa0"
_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœª¿¡"
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1254": "âçğıİîöşûü",
    "cp1250": "áäąćčďéęěíłńňóöőřśšťúüůűýźżž",
    "cp1258": "àáâèéêíóôùúăđơư\u0300\u0301\u0303\u0309\u0323",
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
}
_EVERYDAY_BYTES = {
    "cp949": ((0xA1, 0xA3), (0xB0, 0xC8)),
    "gb18030": ((0xA1, 0xA3), (0xB0, 0xD7)),
    "cp932": ((0x81, 0x83), (0x88, 0x98)),
    "big5": ((0xA1, 0xA2), (0xA4, 0xC6)),
}
"""The first bytes of punctuation and of the characters in daily use, which these standards keep together."""
_CODE_PAGES = (*_ALPHABETS, *_EVERYDAY_BYTES, "cp1251", "cp874")
_THAI = re.compile("(?:[เ-ไ]?[กขคฆ-ฮ][ัิ-ู็]?[่-์]?[ะาำ]{0,2}|[ๆฯ])++")
"""Syllables: a consonant with its vowels and tone. Other scripts read as Thai put the marks in impossible places."""


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    if encoding:
        try:
            return data.decode(encoding).lstrip("\ufeff")
        except (LookupError, ValueError):
            raise InputError(f'is not text in the encoding "{encoding}"') from None
    try:
        return decode_unicode(data)
    except InputError:
        if b"\0" in data[:4096]:
            raise InputError("is cut off, or is not text") from None
        lenient = data.decode(errors="replace")
        if 3 * lenient.count("\ufffd") < len(re.findall(r"[^\x00-\x7f]", lenient)):
            # UTF-8 with a damaged byte: any code page would garble the rest.
            raise
    encoding = _likeliest_code_page(data)
    notes.append(
        f"The file is not Unicode, and was read as {encoding}. If letters look wrong, choose another (--encoding)."
    )
    # The Vietnamese code page keeps tones apart from their letters.
    return unicodedata.normalize("NFC", data.decode(encoding))


def _likeliest_code_page(data: bytes) -> str:
    """The one in which most headers make sense, and then the one whose letters are the most usual."""
    merits = {}
    for name in _CODE_PAGES:
        try:
            text = data.decode(name)[:50_000]
        except UnicodeDecodeError:
            continue
        rows = [re.split(r"[,;\t|]", row) for row in text[:1500].splitlines()]
        headers = max(sum(bool(kind_mentioned(cell, "headers")) for cell in cells) for cells in rows)
        merits[name] = headers, _usual_share(text, name)
    best = max(merits, key=merits.__getitem__)
    runner_up = max((headers for name, (headers, _) in merits.items() if name != best), default=0)
    if merits[best][1] > 0.6 or merits[best][0] > runner_up + 1:
        return best
    from charset_normalizer import from_bytes

    guess = from_bytes(data).best()
    return guess.encoding if guess else best


def _usual_share(text: str, code_page: str) -> float:
    usual = total = 0
    for match in re.finditer(r"[^\x00-\x7f]+", text):
        run = match[0]
        among_latin = re.search("[A-Za-z]", text[max(0, match.start() - 1) : match.end() + 1]) is not None
        total += len(run)
        if code_page in _ALPHABETS:
            letters = _ALPHABETS[code_page] + _ALPHABETS[code_page].upper() + _SIGNS
            length = sum(not unicodedata.combining(letter) for letter in run)
            usual += sum(letter in letters for letter in run) * (length < 3 or (among_latin and length < 5))
        elif code_page in _EVERYDAY_BYTES:
            codes = [letter.encode(code_page, "replace") for letter in run]
            ranges = _EVERYDAY_BYTES[code_page]
            everyday = sum(len(code) == 2 and any(low <= code[0] <= high for low, high in ranges) for code in codes)
            # Chinese can pass for Korean byte by byte, but Korean has spaces between its words.
            usual += everyday * (len(run) > 1 or not among_latin) * (code_page != "cp949" or len(run) <= 10)
        elif code_page == "cp874":
            usual += len(run) * (len(run) > 1 and _THAI.fullmatch(run) is not None)
        elif not among_latin and run[1:] in (run[1:].lower(), run[1:].upper()):
            usual += len(re.findall("[А-яЁё]", run))
    return usual / max(1, total)
