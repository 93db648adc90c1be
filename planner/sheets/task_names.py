"""Tasks by name, for readers who do not know their numbers by heart."""

import re

from planner.model.project import Project, Task, TaskKey
from planner.sheets.wording import task_label

_LONGEST_NAME = 60
_MENTION = re.compile(r"\btask [^\s,;:]*[^\s,;:.]( of line [^\s,;:]*[^\s,;:.])?")


def _name(task: Task) -> str:
    name = " ".join(task.name.split())
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def named_task(project: Project, key: TaskKey, task: Task) -> str:
    """Such as "50 Solder leads"."""
    return named(task_label(project, *key), task)


def named(label: str, task: Task) -> str:
    return f"{label} {_name(task)}".strip()


def with_task_names(message: str, project: Project) -> str:
    """Where it says "task 50", it says "task 50 (Solder leads)"."""
    names = {project.describe(key): f" ({_name(task)})" for key, task in project.tasks() if task.name}
    return _MENTION.sub(lambda mention: mention[0] + names.get(mention[0], ""), message)
