"""The samples and resources that come with the program."""

import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Sample:
    path: Path
    title: str
    summary: str
    """The question that it answers."""
    credit: str
    """Where its data comes from, for small print."""
    paper: str
    """The full citation; empty for an invented sample."""


def shipped_folder(name: str) -> Path:
    """`samples` or `resources`: inside the package when installed from a wheel, else beside it."""
    package = Path(__file__).resolve().parent.parent
    beside = package.parent / name
    return beside if (package.parent / "pyproject.toml").is_file() and beside.is_dir() else package / "_shipped" / name


def samples() -> list[Sample]:
    folder = shipped_folder("samples")
    index = tomllib.loads((folder / "index.toml").read_text(encoding="utf-8"))
    return [
        Sample(
            folder / entry["file"],
            entry["title"],
            entry["summary"],
            entry["credit"],
            index["papers"][entry["paper"]] if "paper" in entry else "",
        )
        for entry in index["sample"]
    ]
