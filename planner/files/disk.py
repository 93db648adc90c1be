"""The one place where users' files are read, decoded and written."""

import codecs
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

from planner.files.holders import is_held, likely_holder
from planner.model.errors import InputError
from planner.model.limits import MAX_FILE_BYTES

_T = TypeVar("_T")
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.3, 0.4)
"""Seconds between tries. They are few, because the window waits for a save."""
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    return data


def decode_unicode(data: bytes) -> str:
    """UTF-8, or the Unicode form that a byte-order mark or the zero bytes show."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None:
        head = data[:200]
        odd, even = head[1::2].count(0), head[::2].count(0)
        encoding = "utf-8" if 4 * max(odd, even) <= len(head) else "utf-16-le" if odd > even else "utf-16-be"
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        row = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"row {row} is not UTF-8 text; save the file as UTF-8") from None


def require_writable(path: Path) -> None:
    """Fail now as `replacing` would, before the work that would be lost."""
    with _draft_for(path):
        pass


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a file to write, which takes the place of `path` only once it is whole and on the disk."""
    with _draft_for(path) as (draft, target):
        yield draft
        with _patiently(partial(draft.open, "rb+"), target) as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        _patiently(partial(draft.replace, target), target)


@contextmanager
def _draft_for(path: Path) -> Iterator[tuple[Path, Path]]:
    """An empty file beside the target, and the target with its links followed."""
    try:
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise OSError("its folder does not exist")
        if target.is_dir():
            raise OSError("it is a folder")
        if os.path.lexists(target) and not (target.is_file() and os.access(target, os.W_OK)):
            raise OSError("it is read-only, or not an ordinary file")
        draft = target.with_name(f".{target.stem[:50]}.{secrets.token_hex(4)}{target.suffix}")
        draft.touch(exist_ok=False)
        try:
            yield draft, target
        finally:
            with suppress(OSError):
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None


def _patiently(step: Callable[[], _T], target: Path) -> _T:
    """A virus scanner or an indexer holds a fresh file for a moment; a spreadsheet holds it until it is closed."""
    pauses = iter(_PAUSES)
    while True:
        try:
            return step()
        except OSError as error:
            if not is_held(error):
                raise
            if (pause := next(pauses, None)) is None:
                raise OSError(likely_holder(target)) from None
            time.sleep(pause)
