"""Ctrl-C: what it ends, and how it is kept from looking like a fault."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_pressed = threading.Event()


def raise_if_interrupted() -> None:
    """A compiled library that is interrupted while it loads raises an error of its own, such as ImportError."""
    if _pressed.is_set():
        raise KeyboardInterrupt


@contextmanager
def _on_ctrl_c(handler: Callable[..., None]) -> Iterator[None]:
    """A job that its shell started in the background ignores Ctrl-C, and goes on doing so."""
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or previous in (signal.SIG_IGN, None):
        yield
        return
    signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _interrupt(*_: object) -> None:
    _pressed.set()
    raise KeyboardInterrupt


@contextmanager
def watching_for_ctrl_c() -> Iterator[None]:
    """Whatever error a Ctrl-C turns into, it leaves here as KeyboardInterrupt."""

    def on_unraisable(event: "sys.UnraisableHookArgs") -> None:
        # Inside a finaliser or an import's callback, Python would print the interrupt and carry on.
        if event.exc_type is not KeyboardInterrupt:
            previous(event)

    previous, sys.unraisablehook = sys.unraisablehook, on_unraisable
    try:
        with _on_ctrl_c(_interrupt):
            yield
    except Exception:
        raise_if_interrupted()
        raise
    else:
        raise_if_interrupted()
    finally:
        sys.unraisablehook = previous
        _pressed.clear()


@contextmanager
def stopped_by_ctrl_c(stop: threading.Event, outcome: str = "the best so far") -> Iterator[None]:
    """The first Ctrl-C ends the search, which then reports its best so far. A second one ends the program."""

    def end_search(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, _interrupt)

    raise_if_interrupted()
    with _on_ctrl_c(end_search):
        yield
    if stop.is_set():
        print(f"Stopped; this is {outcome}.", file=sys.stderr)
