"""The commands that change the balance by hand, for menus and the keyboard."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice

from PySide6.QtWidgets import QMenu

from planner.gui.people.commands import PeopleCommands
from planner.gui.widgets import action, menu_text
from planner.gui.workspace import Workspace
from planner.model import allowances, edits, rearranging, restaffing
from planner.model.evaluation import Evaluation, at_shortest_cycle, evaluate
from planner.model.limits import MAX_COPIES, MAX_OPERATORS_PER_WORKPLACE
from planner.model.numbers import show
from planner.model.project import Alternative, Line, Project, TaskKey, replace
from planner.model.stations import Station
from planner.sheets.wording import station_place, task_label, workplace_name

_MOST_LISTED = 24
_COPIES_LISTED = 4


def way_text(line: Line, way: Alternative) -> str:
    needs = [f"equipment {way.equipment}"] * (way.equipment is not None) + ["an assistant"] * way.assistant
    return f"{' / '.join(map(show, dict.fromkeys(line.model_times(way.time))))} " + (
        f"with {' and '.join(needs)}" if needs else "by hand"
    )


class HandWork:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._document, self._selection = workspace.document, workspace.selection

    def apply(
        self, label: str, change: Callable[[Evaluation], Evaluation], allow: Callable[[Project], Project] | None = None
    ) -> None:
        """`allow` first eases a rule of the project, in the same undo step."""
        if now := self._document.evaluation:
            after = change(evaluate(allow(now.project), now.balance) if allow else now)
            broken = rearranging.new_violations(now, after)
            if after.balance.draft and after.balance != now.balance:
                after = restaffing.numbered_along_the_line(after)
                # The messages name stations by their numbers.
                kinds = [(own.rule, own.tasks) for own in broken]
                broken = [own for own in after.violations if (own.rule, own.tasks) in kinds]
            self._document.arrange(label, after.balance, allow(self._document.project) if allow else None)
            self._workspace.say(broken[0].message if broken else "")

    def move(self, key: TaskKey, station: Station, turn: int | None = None) -> None:
        self.apply(f"Move task {key.task}", lambda now: rearranging.move_task(now, key, station, turn))

    def open_station(self, key: TaskKey, vacancies: list[rearranging.Vacancy] | None = None) -> None:
        self.apply(f"New station for task {key.task}", lambda now: rearranging.open_station(now, key, vacancies))

    def set_copies(self, station: Station, copies: int) -> None:
        now = self._document.evaluation
        key = restaffing.task_to_allow(now, station, copies) if now else None
        allow = partial(allowances.with_copies_round, key=key, copies=copies) if key else None
        self.apply("Change the copies", lambda now: restaffing.set_copies(now, station, copies), allow)

    def add_operator(self, station: Station, line: str, operators: int) -> None:
        allow = partial(allowances.with_room, line_id=line, operators=operators)
        self.apply("Add an operator", lambda now: restaffing.add_operator(now, station), allow)

    def reunite(self, keys: Sequence[TaskKey]) -> None:
        """Moves tasks that must start together to one workpiece: the best of those that they are at now."""
        before = self._document.project
        self.apply("Bring tasks together", lambda now: rearranging.reunite(now, keys))
        if self._document.project is before:
            self._workspace.say("No workpiece of theirs has room for another operator; make room under Line.")

    def choose_way(self, key: TaskKey, way: Alternative) -> None:
        self.apply(
            "Change alternative", lambda now: evaluate(now.project, rearranging.choose_way(now.balance, key, way))
        )

    def nudge(self, stations: int, turns: int) -> None:
        """Move the selected task to a neighbouring station, or along its own."""
        now, station, tasks = self._document.evaluation, self._selection.station, self._selection.tasks
        if now is None or station is None or len(tasks) != 1:
            return
        index, turn = (
            now.stations.index(station) + stations,
            [job.key for job in station.jobs].index(tasks[0]) + turns,
        )
        if index == len(now.stations):
            self.open_station(tasks[0])
        elif index >= 0 and 0 <= turn < len(station.jobs):
            self.move(tasks[0], now.stations[index], turn if turns else None)
        self._selection.select(tasks, reveal=True)

    def swap(self, other: TaskKey | None = None) -> None:
        now, keys = self._document.evaluation, (*self._selection.tasks, *([other] if other else []))
        if now and len(keys) == 2 and all(key in now.timing.jobs for key in keys):
            self.apply("Swap tasks", lambda now: rearranging.swap_tasks(now, keys[0], keys[1]))

    def toggle_pins(self) -> None:
        project, keys = self._document.project, set(self._selection.tasks)
        if self._all_pinned():
            self._document.edit("Unpin", edits.unpin(project, keys), "keeps_balance")
        else:
            self._document.edit("Pin", edits.pin_in_place(project, keys), "keeps_balance")
            self._workspace.say("Pinned. Balancing arranges the rest around the pins.")

    def unpin_all(self) -> None:
        project = self._document.project
        self._document.edit(
            "Unpin all", edits.unpin(project, {key for key, task in project.tasks() if task.pin}), "keeps_balance"
        )

    def fit_cycle(self) -> None:
        """Run the balance on show at the shortest cycle time that holds it."""
        project = self._document.project
        if project.balance:
            balance = at_shortest_cycle(project, project.balance)
            if self._document.running or project.goal.minimise != "cycle_time":
                project = project.with_cycle_times(balance.cycle_times)
            self._document.edit("Fit the cycle time", replace(project, balance=balance), "keeps_balance")

    def _all_pinned(self) -> bool:
        keys = set(self._selection.tasks)
        return all(task.pin for key, task in self._document.project.tasks() if key in keys)

    def fill_menu(self, menu: QMenu, empty_position: int | None = None) -> None:
        now, tasks, station = self._document.evaluation, self._selection.tasks, self._selection.station
        if now is None:
            return
        if empty_position:
            closed = rearranging.remove_empty_position(now.balance, empty_position)
            _add(menu, "Remove this empty position", lambda: self._document.arrange("Remove a position", closed))
            return
        if len(tasks) == 1:
            self._add_task_items(menu, now, tasks[0], station)
        if len(tasks) == 2:
            _add(menu, "Swap these two tasks\tS", self.swap)
            if now.project.workers:
                _add(menu, "Swap their workers\tW", PeopleCommands(self._workspace).swap_selected)
        if tasks:
            what = "station" if self._selection.marks.station is not None else "task" if len(tasks) == 1 else "tasks"
            _add(menu, f"{'Unpin' if self._all_pinned() else 'Pin'} {what}\tP", self.toggle_pins)
        if station:
            menu.addSeparator()
            PeopleCommands(self._workspace).fill_menu(menu, station)
            self._add_station_items(menu, now, station)

    def _add_task_items(self, menu: QMenu, now: Evaluation, key: TaskKey, own: Station | None) -> None:
        project, here = now.project, own.position if own else rearranging.natural_position(now, key)
        near = sorted(
            sorted((s for s in now.stations if s is not own), key=lambda s: abs(s.position - here))[:_MOST_LISTED],
            key=now.stations.index,
        )
        to_station, to_new, swaps = (
            menu.addMenu("Move to station"),
            menu.addMenu("Move to a new station"),
            menu.addMenu("Swap with"),
        )
        for station in near:
            name = menu_text(f"{station.name}: position {station.position} {station_place(project, station)}")
            _add(to_station, name, partial(self.move, key, station))
            partners = swaps.addMenu(name)
            for job in station.jobs[:_MOST_LISTED]:
                _add(
                    partners, menu_text(f"{task_label(project, *job.key)} {job.task.name}"), partial(self.swap, job.key)
                )
        for vacancy in islice(rearranging.vacancies(now, key), _MOST_LISTED):
            where = (
                f"{'New position' if vacancy.inserted else 'Position'} {vacancy.position} "
                f"{workplace_name(project, vacancy.workplace)}"
            )
            _add(to_new, menu_text(where), partial(self.open_station, key, [vacancy]))
        swaps.setEnabled(own is not None)
        if own:
            _add(menu, "Do earlier\tAlt+Left", lambda: self.nudge(0, -1))
            _add(menu, "Do later\tAlt+Right", lambda: self.nudge(0, 1))
            task = now.timing.jobs[key].task
            ways = menu.addMenu("Alternative") if task.alternatives else menu
            for way in task.alternatives:
                _add(ways, menu_text(way_text(project.line(key.line), way)), partial(self.choose_way, key, way))

    def _add_station_items(self, menu: QMenu, now: Evaluation, station: Station) -> None:
        number, position = station.number, station.position
        abreast = {other.number for other in now.stations if other.position == position}
        _add(menu, menu_text(f"Name station {station.name}…"), self._workspace.messenger.station_name_wanted.emit)
        self._add_manning_items(menu.addMenu(menu_text(f"Operators at {station.name}")), now, station)
        if len(now.stations) > 1:
            _add(
                menu,
                menu_text(f"Remove station {station.name}"),
                lambda: self.apply("Remove a station", lambda now: restaffing.close_stations(now, {number})),
            )
        positions = menu.addMenu(f"Position P{position}")
        gaps = {"before": position}
        if position < now.figures.positions:
            gaps["after"] = position + 1
        for where, at in gaps.items():
            _add(
                positions,
                f"Add a position {where} P{position}",
                partial(self._document.arrange, "Add a position", rearranging.insert_position(now.balance, at)),
            )
        if len(abreast) < len(now.stations):
            _add(
                positions,
                f"Remove position P{position}",
                lambda: self.apply("Remove a position", lambda now: restaffing.close_stations(now, abreast)),
            )

    def _add_manning_items(self, menu: QMenu, now: Evaluation, station: Station) -> None:
        """The three ways to add people. An item that the project forbids says that it lifts the limit too."""
        if len(station.jobs) > 1:
            split = partial(self.apply, "Add a station", lambda now: restaffing.split_station(now, station))
            _add(menu, "Split: a new station takes half the tasks", split)
        place = restaffing.main_workplace(now, station)
        line, operators = now.project.lines[place.line], restaffing.stations_at(now, station.position, place) + 1
        if len(station.jobs) > 1 and operators <= MAX_OPERATORS_PER_WORKPLACE:
            widening = f" (make room for {operators})" * (operators > line.operators_per_workplace)
            add = partial(self.add_operator, station, line.id, operators)
            _add(menu, f"Share: one more on the same workpiece{widening}", add)
        menu.addSeparator()
        allowed = rearranging.copies_allowed(now, station)
        most = max(_COPIES_LISTED, station.copies + 2, rearranging.copies_needed(now, station))
        for copies in range(1, min(most, MAX_COPIES) + 1):
            text = f"{copies} copies{' of its crew' * bool(station.mates)}, taking workpieces in turn"
            text = "No copies" if copies == 1 else text + " (allow them)" * (copies > allowed)
            item = action(menu, text, partial(self.set_copies, station, copies))
            item.setCheckable(True)
            item.setChecked(copies == station.copies)
            menu.addAction(item)


def _add(menu: QMenu, text: str, on_trigger: Callable[[], object]) -> None:
    menu.addAction(action(menu, text, on_trigger))
