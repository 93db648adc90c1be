"""The commands on workers, for the People page, the charts' menus and the remedies."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtWidgets import QMenu

from planner.gui.document import Effect
from planner.gui.widgets import action, menu_text, sentence
from planner.gui.workspace import Workspace
from planner.model import people, posting
from planner.model.errors import InputError, counted, listing
from planner.model.evaluation import Evaluation
from planner.model.project import Project, Worker
from planner.model.rearranging import new_violations
from planner.model.stations import Station


class PeopleCommands:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._document = workspace, workspace.document

    def edit(self, label: str, project: Project, effect: Effect = "outdates") -> None:
        try:
            self._document.edit(label, project, effect)
        except InputError as error:
            self._workspace.say(sentence(str(error)))

    def add(self, number: int = 1) -> None:
        self.edit(f"Add {counted(number, 'worker')}", people.add_workers(self._document.project, number))

    def remove(self, names: Collection[str]) -> None:
        if names:
            self.edit(f"Remove {listing(names, 3)}", people.remove_workers(self._document.project, set(names)))
        else:
            self._workspace.say("Select the workers to remove in the list first.")

    def set_absent(self, names: Collection[str], absent: bool) -> None:
        label = f"Mark {listing(names, 3)} {'absent' if absent else 'present'}"
        self.edit(label, people.change_workers(self._document.project, names, absent=absent))

    def hold(self, name: str) -> None:
        project, now = self._document.project, self._current
        if station := now and posting.station_of(now, name):
            held = people.change_workers(project, [name], held_at=posting.post_at(project, station))
            self.edit(f"Hold {name}", held, "keeps_balance")
            self._workspace.say(f"{name} is held at {station.name}. Balancing arranges the rest around that.")
        else:
            self._workspace.say(f"{name} has no station to be held at. Right-click a station to put them there.")

    def release(self, names: Collection[str]) -> None:
        now, free = self._current, people.change_workers(self._document.project, names, held_at=None)
        keeps = now is not None and not self._document.shows_nearest
        self.edit(f"Release {listing(names, 3)}", free, "keeps_balance" if keeps else "outdates")

    @property
    def _current(self) -> Evaluation | None:
        return None if self._document.state.outdated else self._document.evaluation

    def _arrange(self, label: str, change: Callable[[Evaluation], Evaluation]) -> None:
        if now := self._current:
            after = change(now)
            self._document.arrange(label, after.balance)
            broken = new_violations(now, after)
            self._workspace.say(broken[0].message if broken else "")

    def put(self, name: str, station: Station, instead_of: str | None = None) -> None:
        label = f"Swap {name} and {instead_of}" if instead_of else f"Put {name} at {station.name}"
        self._arrange(label, lambda now: posting.put_worker(now, name, station, instead_of))

    def take_off(self, name: str, station: Station) -> None:
        self._arrange(f"Take {name} off {station.name}", lambda now: posting.take_off(now, name, station))

    def swap_selected(self) -> None:
        """The workers of the two stations that the selected tasks are at."""
        now, keys = self._current, set(self._workspace.selection.tasks)
        stations = [s for s in now.stations if s.workers and any(job.key in keys for job in s.jobs)] if now else []
        if len(stations) == 2:
            self.put(stations[0].workers[0], stations[1], stations[1].workers[0])
        elif self._document.project.workers:
            self._workspace.say("Select a task at each of two stations to swap their workers.")

    def fill_menu(self, menu: QMenu, station: Station) -> None:
        if (now := self._current) is None or not now.project.workers:
            return
        listed = {worker.id: worker for worker in now.project.workers}
        for name in dict.fromkeys(station.workers):
            own = menu.addMenu(menu_text(f"Worker {name}"))
            self._offer_others(own.addMenu("Swap with"), now, station, name)
            if name in listed:
                self._add_states(own, listed[name])
            _add(own, f"Take off {station.name}", partial(self.take_off, name, station))
        if len(station.workers) < station.copies:
            self._offer_others(menu.addMenu(menu_text(f"Put a worker at {station.name}")), now, station, None)

    def _add_states(self, menu: QMenu, worker: Worker) -> None:
        if worker.held_at:
            _add(menu, "Release", partial(self.release, [worker.id]))
        else:
            _add(menu, "Hold at this station", partial(self.hold, worker.id))
        text = "Mark present" if worker.absent else "Mark absent"
        _add(menu, text, partial(self.set_absent, [worker.id], not worker.absent))

    def _offer_others(self, menu: QMenu, now: Evaluation, station: Station, instead_of: str | None) -> None:
        """Those who are free come first."""
        places = {name: own.name for own in now.stations for name in own.workers}
        for worker in sorted(now.project.present, key=lambda worker: worker.id in places):
            if worker.id not in station.workers:
                unable = "" if posting.can_run(worker, station) else ", cannot do all its tasks"
                text = f"{worker.id} ({places.get(worker.id, 'free')}{unable})"
                _add(menu, text, partial(self.put, worker.id, station, instead_of))
        menu.setEnabled(not menu.isEmpty())


def _add(menu: QMenu, text: str, on_trigger: Callable[[], object]) -> None:
    menu.addAction(action(menu, menu_text(text), on_trigger))
