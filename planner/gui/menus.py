"""The menu bar. Each menu is given the parts of the window that its commands act on."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

from planner.files.shipped import samples
from planner.gui import help as help_pages
from planner.gui import keyboard
from planner.gui.appearance import APPEARANCES, apply_appearance
from planner.gui.editor.editor import Editor
from planner.gui.editor.task_actions import TaskActions
from planner.gui.exporting import CHARTS, Exporting
from planner.gui.filing import Filing
from planner.gui.icons import paint_icons, with_icon
from planner.gui.pages import Pages
from planner.gui.sidebar import Sidebar
from planner.gui.views.hand_work import HandWork
from planner.gui.widgets import Shortcut, action, menu_text, tip
from planner.gui.workspace import Workspace

Standard = QKeySequence.StandardKey


class Menus:
    def __init__(self, window: QMainWindow, workspace: Workspace) -> None:
        self._window, self._workspace = window, workspace
        self._for_project: list[QAction] = []
        self.frequent: list[QAction] = []
        """The commands that the toolbar shows too."""

    def enable_for_project(self, is_open: bool) -> None:
        for item in self._for_project:
            item.setEnabled(is_open)

    def _menu(self, title: str, *, needs_project: bool = False) -> QMenu:
        menu = self._window.menuBar().addMenu(title)
        if needs_project:
            self._for_project.append(menu.menuAction())
        return menu

    def _add(self, menu: QMenu, text: str, run: Callable[[], object], keys: Shortcut = None, icon: str = "") -> QAction:
        item = with_icon(action(self._window, text, run, keys), icon)
        menu.addAction(item)
        return item

    def add_file(self, filing: Filing, exporting: Exporting, import_skills: Callable[[], object]) -> None:
        menu, add = self._menu("&File"), self._add
        add(menu, "&New", filing.new, Standard.New, "file-outline")
        opening = add(menu, "&Open…", filing.choose_file, Standard.Open, "folder-open-outline")
        recent = menu.addMenu("Open &recent")

        def list_recent() -> None:
            recent.clear()
            recent.addActions([action(recent, menu_text(str(own)), partial(filing.open, own)) for own in filing.recent])
            recent.setEnabled(bool(filing.recent))

        menu.aboutToShow.connect(list_recent)
        sample_menu = menu.addMenu("Open a sa&mple")
        for sample in samples():
            add(sample_menu, menu_text(sample.title), partial(filing.open, sample.path, as_sample=True))
        menu.addSeparator()
        saving = add(menu, "&Save", filing.save, Standard.Save, "content-save-outline")
        save_as = add(menu, "Save &as…", filing.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        add(menu, "&Import a task table…", lambda: filing.choose_file(tables=True), "Ctrl+I", "table-arrow-left")
        add(menu, "Import from the &clipboard…", filing.paste, "Ctrl+Shift+V")
        updates = [
            add(menu, "&Update from a table…", filing.update_from_table, "Ctrl+Shift+I", "table-sync"),
            add(menu, "Update from the clip&board…", lambda: filing.paste(as_update=True)),
            add(menu, "Import a s&kill matrix…", import_skills),
        ]
        add(menu, "Save a b&lank task table…", exporting.template)
        export = menu.addMenu("&Export")
        report = add(export, "&Report and work sheets (PDF)…", exporting.pdf, "Ctrl+E", "file-document-outline")
        roster = add(export, "Who &stands where (PDF)…", partial(exporting.pdf, "who stands where"))
        export.aboutToShow.connect(lambda: roster.setVisible(exporting.has_workers))
        add(export, "&Workbook…", exporting.workbook, icon="file-table-outline")
        add(export, "&Assignments (CSV)…", exporting.assignments)
        export.addSeparator()
        for name in CHARTS:
            add(export, f"{name} (PNG or SVG)…", partial(exporting.chart, name))
        printing = add(menu, "&Print…", exporting.print, Standard.Print, "printer-outline")
        menu.addSeparator()
        add(menu, "&Quit", self._window.close, "Ctrl+Q")
        self._for_project += [saving, save_as, export.menuAction(), report, printing, *updates]
        self.frequent += [opening, saving, report]

    def add_edit(self, editor: Editor, task_actions: TaskActions) -> None:
        menu, document = self._menu("&Edit", needs_project=True), self._workspace.document
        undo = self._add(menu, "&Undo", document.undo, Standard.Undo, "undo")
        redo = self._add(menu, "&Redo", document.redo, icon="redo")
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.frequent += [undo, redo]

        def name_steps() -> None:
            history = document.history
            for item, verb, step in ((undo, "&Undo", history.undo_label), (redo, "&Redo", history.redo_label)):
                item.setText(f"{verb}: {menu_text(step)}" if step else verb)
                # The toolbar would take its tooltip from the text, in which a name may read as markup.
                item.setToolTip(tip(f"{verb[1:]}: {step}" if step else verb[1:]))
                item.setEnabled(step is not None)

        document.changed.connect(name_steps)
        name_steps()
        menu.addSeparator()
        # Fields, the table and the graph each answer these keys themselves, so the menu only names them.
        for text, command, keys, icon in (
            ("Cu&t", "cut", Standard.Cut, "content-cut"),
            ("&Copy", "copy", Standard.Copy, "content-copy"),
            ("&Paste", "paste", Standard.Paste, "content-paste"),
            ("&Delete", "delete", Standard.Delete, "delete-outline"),
            ("Select a&ll", "select_all", Standard.SelectAll, ""),
        ):
            shown = f"{text}\t{QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)}"
            self._add(menu, shown, partial(keyboard.edit_at_focus, command, editor.graph.view), icon=icon)
        menu.addSeparator()
        menu.addAction(editor.add_action)
        menu.addActions(task_actions.all)
        menu.addSeparator()
        self._add(menu, "&Find a task", editor.start_finding, Standard.Find, "magnify")
        self._add(menu, "Arran&ge the graph", editor.graph.view.arrange)

    def add_line(self, commands: Sequence[QAction], show_people: Callable[[], object]) -> None:
        menu = self._menu("&Line", needs_project=True)
        menu.addActions(commands)
        menu.addSeparator()
        self._add(menu, "&People and their skills…", show_people)

    def add_balance(self, commands: Sequence[QAction]) -> None:
        menu, hand = self._menu("&Balance", needs_project=True), HandWork(self._workspace)
        menu.addActions(commands)
        menu.addSeparator()
        selected = menu.addMenu("Selected task or statio&n")
        self._add(menu, "&Unpin all tasks", hand.unpin_all)
        fit = self._add(menu, "Fit the &cycle time to this balance", hand.fit_cycle)

        def prepare() -> None:
            selected.clear()
            hand.fill_menu(selected)
            selected.setEnabled(not selected.isEmpty())
            fit.setEnabled(self._workspace.document.project.balance is not None)

        menu.aboutToShow.connect(prepare)

    def add_view(self, pages: Pages, sidebar: Sidebar, problems: QWidget) -> None:
        menu = self._menu("&View")
        for number, (title, page) in enumerate(pages.titled.items(), start=1):
            self._add(menu, title, partial(pages.go_to, page), f"Ctrl+{number}" if number < 10 else "Ctrl+Shift+R")
        menu.addSeparator()
        self.side_panel = self._add(menu, "Side &panel", lambda: None, "F9", "dock-left")
        self.split = self._add(menu, "&Split view", lambda: None, "F8", "view-split-horizontal")
        for item, checked in ((self.side_panel, True), (self.split, pages.is_split)):
            item.setCheckable(True)
            item.setChecked(checked)
        self.side_panel.toggled.connect(sidebar.setVisible)
        self.split.toggled.connect(pages.split)
        self.split.toggled.connect(partial(QSettings().setValue, "split"))
        self.frequent += [self.side_panel, self.split]

        def step(by: int) -> None:
            keyboard.next_pane([*sidebar.panes, *pages.in_view, problems], by)

        self._add(menu, "&Next pane", partial(step, 1), "F6")
        self._add(menu, "Pre&vious pane", partial(step, -1), "Shift+F6")
        self._window.addAction(action(self._window, "Context menu", keyboard.open_context_menu, "Shift+F10"))
        self._for_project += menu.actions()
        menu.addSeparator()
        appearance, group = menu.addMenu("&Appearance"), QActionGroup(self._window)
        for name, text in APPEARANCES.items():
            item = group.addAction(self._add(appearance, text, partial(self._choose_appearance, name)))
            item.setCheckable(True)
            item.setChecked(name == QSettings().value("appearance", "system"))

    def _choose_appearance(self, name: str) -> None:
        QSettings().setValue("appearance", name)
        apply_appearance(name)
        paint_icons(self._window)
        self._workspace.document.changed.emit()

    def add_help(self) -> None:
        menu, window = self._menu("&Help"), self._window
        self._add(menu, "&Terms", partial(help_pages.show_terms, window), Standard.HelpContents, "help-circle-outline")
        self._add(menu, "&Mouse and keys", partial(help_pages.show_keys, window), icon="keyboard-outline")
        self._add(menu, "&About Line Planner", partial(help_pages.show_about, window))
