"""Turns msgspec's "Expected `str`, got `int` - at `$.lines[0].tasks[3].id`" into the user's terms."""

import difflib
import re
from decimal import Decimal
from typing import Any

import msgspec
from msgspec import inspect

from planner.model.errors import listing
from planner.model.project import Project, Time

_ITEMS = {
    "lines": "line",
    "tasks": "task",
    "models": "model",
    "alternatives": "alternative",
    "assignments": "assignment",
    "equipment": "equipment",
    "stations": "station",
    "previous_lines": "previous line",
    "scenarios": "scenario",
    "workers": "worker",
}
_LABELS = ("id", "name", "station")
_KINDS = {
    "str": "text in quotes",
    "int": "a whole number",
    "float": "a number",
    "decimal": "a number",
    "bool": "true or false",
    "array": "a list",
    "object": "an object",
    "null": "null",
}


def explain(error: msgspec.ValidationError, document: Any) -> str:
    cause, _, path = str(error).rpartition(" - at `$") if " - at `$" in str(error) else (str(error), "", "")
    places: list[str] = []
    value, schema, key = document, inspect.type_info(Project), ""
    for name, index in re.findall(r"\.(\w+)|\[(\d+)\]", path):
        if name:
            if key:
                places.append(key)
            key, value = name, value[name]
            schema = _bare(next(field.type for field in getattr(schema, "fields", ()) if field.name == name))
        else:
            value, schema = value[int(index)], _bare(getattr(schema, "item_type", schema))
            if key in _ITEMS:
                label = next((value[own] for own in _LABELS if own in value), None) if isinstance(value, dict) else None
                label = None if key == "assignments" else label
                places.append(f"{_ITEMS[key]} {f'number {int(index) + 1}' if label is None else label}")
                key = ""
    if key:
        places.append(f'"{key}"')
    if path.endswith("[...]`") and isinstance(value, dict):
        # msgspec does not say which entry of a mapping is at fault. Each of ours holds text, times or numbers.
        is_text = isinstance(getattr(schema, "value_type", None), inspect.StrType)
        wanted = str if is_text else Time if key == "worker_times" else Decimal
        places += [f'"{name}"' for name, entry in value.items() if not _converts(entry, wanted)][:1]
    return f"{', '.join(places) or 'project'}: {_cause(cause, schema, value)}"


def _converts(value: Any, kind: Any) -> bool:
    try:
        msgspec.convert(value, kind)
    except msgspec.ValidationError:
        return False
    return True


def _bare(schema: inspect.Type) -> inspect.Type:
    """The type without its "or null"."""
    return schema.types[0] if isinstance(schema, inspect.UnionType) else schema


def _cause(cause: str, schema: inspect.Type, value: Any) -> str:
    if match := re.fullmatch(r"Object contains unknown field `(.*)`", cause, re.DOTALL):
        known = [field.name for field in getattr(schema, "fields", ())]
        close = difflib.get_close_matches(match[1].lower(), known, n=1)
        advice = f'did you mean "{close[0]}"?' if close else f"the keys here are {listing(known, most=12)}"
        return f'unknown key "{match[1]}"; {advice}'
    if match := re.fullmatch(r"Object missing required field `(.*)`", cause):
        return f'"{match[1]}" is missing'
    if isinstance(schema, inspect.LiteralType):
        return f'"{value}" is not one of {", ".join(map(str, schema.values))}'
    if match := re.fullmatch(r"Expected `(.*)`, got `(.*)`", cause):
        wanted = [_KINDS.get(kind, kind) for kind in match[1].split(" | ") if kind != "null"]
        return f"expected {' or '.join(wanted)}, found {_KINDS.get(match[2].lower(), match[2])}"
    if cause == "Invalid decimal string":
        return "expected a number, found text"
    return cause[0].lower() + cause[1:].replace("`", "")
