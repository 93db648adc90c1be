from collections.abc import Iterable


class InputError(Exception):
    """Input that cannot be used. The message is for the user, and names the place and the cause."""


def listing(names: Iterable[object], most: int = 8) -> str:
    """Names as a phrase: "1, 2 and 3", cut short where a message would drown in them."""
    words = [str(name) for name in names]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most} more"
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def model_named(name: str, noun: str = "model") -> str:
    """Such as "model A". A plant's own heading "Model A" does not get the word twice."""
    return name if name.casefold().startswith("model") else f"{noun} {name}"


def named(noun: str, names: Iterable[object]) -> str:
    """Such as "task 4", or "tasks 4 and 6"."""
    own = list(dict.fromkeys(names))
    return f"{noun}{'s' * (len(own) > 1)} {listing(own)}"


def agreeing(noun: str, names: Iterable[object], singular: str, plural: str) -> str:
    """The same with its verb: "task 4 takes", or "tasks 4 and 6 take"."""
    own = list(dict.fromkeys(names))
    return f"{named(noun, own)} {plural if len(own) > 1 else singular}"
