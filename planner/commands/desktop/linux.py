"""A file by freedesktop.org's Desktop Entry Specification."""

import re
from pathlib import Path

from platformdirs import user_applications_path

from planner.commands.desktop import NAME, PURPOSE, icon


def place() -> Path:
    return user_applications_path() / "line-planner.desktop"


def add(entry: Path, command: list[str]) -> None:
    keys = {
        "Type": "Application",
        "Name": NAME,
        "Comment": PURPOSE,
        "Exec": " ".join([*map(_quoted, command), "%f"]),
        "Icon": str(icon.drawing()),
        "Terminal": "false",
        "Categories": "Science;Engineering;",
        "StartupWMClass": NAME,
    }
    lines = [f"{key}={value}".replace("\\", r"\\").replace("\n", r"\n") for key, value in keys.items()]
    entry.write_text("\n".join(["[Desktop Entry]", *lines, ""]), encoding="utf-8", errors="surrogateescape")


def remove(entry: Path) -> None:
    entry.unlink()


def _quoted(word: str) -> str:
    return '"' + re.sub(r'["`$\\]', r"\\\g<0>", word).replace("%", "%%") + '"'
