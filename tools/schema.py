"""Writes docs/project.schema.json from the records in planner/model/project.py. Run it after changing those."""

import json
from pathlib import Path

import msgspec

from planner.files.project_file import FORMAT
from planner.model.limits import MAX_NUMBER
from planner.model.project import Project

PATH = Path(__file__).resolve().parent.parent / "docs" / "project.schema.json"


def _with_numbers(part: object) -> object:
    """msgspec takes a decimal for text."""
    if isinstance(part, list):
        return [_with_numbers(item) for item in part]
    if not isinstance(part, dict):
        return part
    if part.get("format") == "decimal":
        default = {"default": json.loads(part["default"])} if "default" in part else {}
        return {"type": "number", "minimum": 0, "maximum": MAX_NUMBER, **default}
    return {key: _with_numbers(item) for key, item in part.items()}


def schema_text() -> str:
    records = _with_numbers(msgspec.json.schema(Project)["$defs"])
    records["Task"]["oneOf"] = [
        {"required": ["time"], "properties": {"time": {"not": {"type": "null"}}}},
        {"required": ["alternatives"], "properties": {"alternatives": {"minItems": 1}}},
    ]
    project = records["Project"]
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **project,
        "title": "Line Planner project",
        "description": "The keys and their types. What one key says of another, such as an id, is checked on opening.",
        "properties": {"format": {"const": FORMAT}, **project["properties"]},
        "required": ["format", *project["required"]],
        "$defs": records,
    }
    return json.dumps(schema, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    PATH.write_text(schema_text(), encoding="utf-8", newline="\n")
