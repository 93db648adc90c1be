"""Standard output and error that cannot fail a command, whether they are full, closed, absent or no longer read."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

_NOBODY_READS = (errno.EPIPE, errno.ECONNRESET, errno.EBADF, errno.EINVAL)
"""EINVAL is how Windows reports a pipe whose reader has left."""


class Forgiving:
    """A stream that notes its errors and raises none. rich would exit on one, and argparse would hide it."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = io.StringIO() if stream is None or stream.closed else stream
        self.fault = ""
        """Why output was lost. Empty if none was, or if nobody was reading."""
        if hasattr(self._stream, "reconfigure"):
            self._stream.reconfigure(errors="backslashreplace")

    def write(self, text: str) -> int:
        with self._forgiving():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._forgiving():
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @contextmanager
    def _forgiving(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if error.errno not in _NOBODY_READS:
                self.fault = error.strerror or str(error)
            # Python flushes the stream once more at exit, and would complain.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())


@contextmanager
def forgiving_streams() -> Iterator[Forgiving]:
    """Gives standard output."""
    _fill_closed_descriptors()
    out, err = Forgiving(sys.stdout), Forgiving(sys.stderr)
    with redirect_stdout(out), redirect_stderr(err):
        try:
            yield out
        finally:
            out.flush()
            err.flush()


def _fill_closed_descriptors() -> None:
    """A file opened later would take the free number, and with it whatever a compiled library prints."""
    with suppress(OSError):
        while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
            pass
        os.close(descriptor)
