"""What an update from a table would change."""

from collections.abc import Iterator

from planner.model.errors import listing
from planner.model.numbers import show
from planner.model.project import Alternative, Project, Task
from planner.sheets.datasheet import Datasheet, Value, list_text
from planner.sheets.wording import task_label, time_text


def differences(before: Project, after: Project) -> Datasheet:
    old, new, rows = dict(before.tasks()), dict(after.tasks()), list[tuple[Value, ...]]()
    followed = {(key.line, earlier) for key, task in new.items() for earlier in task.predecessors}
    for line in after.lines:
        if (was := [m.id for m in before.line(line.id).models]) != (now := [m.id for m in line.models]):
            rows.append(("", "", f"Models of line {line.id}", list_text(was), list_text(now)))
    for key, task in (old | new).items():
        label = task_label(after, *key)
        if key not in old:
            rows.append((label, task.name, "Added", "", _facts(after, key.line, task)["Time"]))
            ends = {"predecessor": task.predecessors, "successor": (key.line, task.id) in followed}
            if followed and (lacking := [end for end, has in ends.items() if not has]):
                rows.append((label, task.name, "Links", "", f"No {' and no '.join(lacking)}"))
        elif key not in new:
            rows.append((label, task.name, "Removed", _facts(before, key.line, task)["Time"], ""))
        elif old[key] != task:
            changed = _changed(_facts(before, key.line, old[key]), _facts(after, key.line, task))
            rows += [(label, task.name, *change) for change in changed]
            if task.worker_times and old[key].ways != task.ways:
                rows.append((label, task.name, "Own times", listing(task.worker_times), "Kept as they are"))
    return Datasheet("Differences", ("Task", "Name", "Change", "In the project", "In the table"), rows)


def _changed(old: dict[str, str], new: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    return ((what, old.get(what, ""), new.get(what, "")) for what in old | new if old.get(what) != new.get(what))


def _facts(project: Project, line_id: str, task: Task) -> dict[str, str]:
    line = project.line(line_id)

    def way_text(way: Alternative) -> str:
        times = line.model_times(way.time)
        time = time_text(" / ".join(map(show, times if len(set(times)) > 1 else times[:1])), project)
        return " with ".join(filter(None, [time, way.equipment, "an assistant" * way.assistant]))

    return {
        **{f"“{header}”": text for header, text in task.extras.items()},
        **{f"Burden “{name}”": show(amount) for name, amount in task.burdens.items()},
        "Copies": str(task.max_copies or ""),
        "Variation": "" if task.variation is None else f"{show(task.variation)} %",
        "Name": task.name,
        "Time": "; ".join(map(way_text, task.ways)),
        "Predecessors": list_text(sorted(task.predecessors)),
        "Side": task.side,
        "Groups": list_text(task.groups),
        "Value class": task.value or "",
        "Key points": task.key_points,
    }
