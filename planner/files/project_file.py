"""The project file: UTF-8 JSON in the format `line-planner/1`."""

import json
import os
import re
from decimal import Decimal
from pathlib import Path
from typing import Any

import msgspec

from planner.files.disk import replacing
from planner.files.schema_faults import explain
from planner.model.errors import InputError
from planner.model.limits import MAX_CELLS, MAX_NESTING
from planner.model.numbers import plain
from planner.model.project import Project
from planner.model.validation import validate

FORMAT = "line-planner/1"
_ROWS = {"tasks", "assignments", "models", "equipment", "stations", "workers"}
"""Lists written one item to a row, which keeps files short and their differences readable."""


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Write the project. The old file stays whole unless the new one is."""
    data = project_text(validate(project)).encode()
    with replacing(Path(path)) as draft:
        draft.write_bytes(data)


def project_text(project: Project) -> str:
    document = msgspec.to_builtins(project, builtin_types=[Decimal])
    _drop_zeros(document)
    return _laid_out({"format": FORMAT, **document}, "") + "\n"


def _drop_zeros(document: dict[str, Any]) -> None:
    """msgspec leaves a default out only if it is the very same object, and a 0 that was typed or read is not."""
    for record in (document, *document["lines"], *document.get("previous_lines", ())):
        for key in ("walking_time", "variation", "drift"):
            if record.get(key) == 0:
                del record[key]
    for scenario in document.get("scenarios", ()):
        _drop_zeros(scenario["project"])


def parse_project(text: str) -> Project:
    document = _parse_json(text)
    if not isinstance(document, dict) or "format" not in document:
        raise InputError(f'is not a Line Planner project: "format": "{FORMAT}" is missing')
    return project_from(document)


def project_from(document: dict[str, Any]) -> Project:
    """The file's keys, with decimals for its fractions."""
    require_known_format(document.pop("format", FORMAT))
    try:
        return validate(msgspec.convert(document, Project))
    except msgspec.ValidationError as error:
        raise InputError(explain(error, document)) from None


def require_known_format(found: object) -> None:
    if found != FORMAT:
        if isinstance(found, str) and re.fullmatch(r"line-planner/[1-9]\d*", found):
            raise InputError(f"was saved by a newer Line Planner (format {found}); update to open it")
        raise InputError(f'has the format "{found}"; expected "{FORMAT}"')


def _parse_json(text: str) -> Any:
    too_deep = InputError(f"is nested deeper than the limit of {MAX_NESTING} levels")
    if not text.strip():
        raise InputError("is empty")
    if sum(map(text.count, ",[{")) > MAX_CELLS:
        raise InputError(f"holds more than the limit of {MAX_CELLS:,} values")
    try:
        document = json.loads(text, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_object)
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(document, ensure_ascii=False, default=str).encode()
    except json.JSONDecodeError as error:
        if (error.pos and not text.rstrip().endswith(("}", "]"))) or error.pos >= len(text.rstrip()):
            raise InputError(f"is cut off or incomplete: the JSON breaks at row {error.lineno}") from None
        raise InputError(f"row {error.lineno}, column {error.colno}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise too_deep from None
    except UnicodeEncodeError:
        raise InputError("holds half of a Unicode character") from None
    except (ValueError, ArithmeticError):
        raise InputError("holds a number with too many digits") from None
    level = [document]
    for _ in range(MAX_NESTING):
        inner = (
            value.values() if isinstance(value, dict) else value for value in level if isinstance(value, dict | list)
        )
        level = [item for items in inner for item in items if isinstance(item, dict | list)]
    if level:
        raise too_deep
    return document


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                owner = f" for {found['id']}" if "id" in found else ""
                raise InputError(f'the key "{key}" is given twice{owner}')
            seen.add(key)
    return found


def _laid_out(value: Any, indent: str, *, rows: bool = False) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and any(isinstance(item, dict | tuple) for item in value.values()):
        items = [f"{_row(key)}: {_laid_out(item, inner, rows=key in _ROWS)}" for key, item in value.items()]
        brackets = "{}"
    elif isinstance(value, tuple) and value and isinstance(value[0], dict):
        items = [_row(item) if rows else _laid_out(item, inner) for item in value]
        brackets = "[]"
    else:
        return _row(value)
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{brackets[1]}"


_row = json.JSONEncoder(ensure_ascii=False, default=plain).encode
