"""The menus and their keys."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu, QMenuBar, QMessageBox

from app.export.saver import Saver
from app.kinds import PROBLEM_UIS
from app.model.commands.command import Command
from app.model.commands.playing import Pause, StepBack, StepForward
from app.model.commands.starting import Init, ToggleSideBySide
from app.model.commands.steering import MakeTouch
from app.model.commands.table import NewWorkedExample
from app.model.run_state import RunState
from app.run_tab.tab import RunTab
from app.shell.appearance import Appearance
from app.shell.lessons import LessonsMenu
from app.shell.opener import Opener
from app.shell.plugins import Plugins
from app.shell.sources import SourcesDialog
from app.shell.workspace import PAGES, Workspace
from app.widgets.basics import action, tip
from app.widgets.dialogs import run_dialog
from app.widgets.keys import with_native_keys
from psocore import __version__
from psocore.core.touch import Scatter
from psocore.plugins import examples, summary_of
from psocore.problems import Functions

_GUIDE = """<p>A swarm of particles searches for the lowest point. Each keeps some of its speed. It is pulled toward
its personal best p, and toward its neighbourhood best g.
Press <b>Run</b>, change the weights as it flies,
and click a particle to see why it moves. The tools beside the picture disturb the swarm or its problem; the chart
at the foot rewinds. The <b>Lessons</b> menu is a guided tour.</p>
<table cellspacing="5">
<tr><td><b>Space</b></td><td>run or pause</td><td><b>Ctrl+R</b></td><td>Init: a new swarm</td></tr>
<tr><td><b>. &nbsp;and&nbsp; ,</b></td><td>one step on, or back</td><td><b>Ctrl+.</b></td><td>slow-motion step</td></tr>
<tr><td><b>Ctrl+1 … 6</b></td><td>tabs</td><td><b>F11</b></td><td>present; PageDown goes on</td></tr>
<tr><td><b>Wheel, drag</b></td><td>zoom, pan</td><td><b>Double-click</b></td><td>see it all again</td></tr>
<tr><td><b>F</b></td><td>follow the swarm</td><td><b>S</b></td><td>scatter it</td></tr>
<tr><td><b>Ctrl+G</b></td><td>choose a problem</td><td><b>Ctrl+I</b></td><td>inspect a particle</td></tr>
<tr><td><b>Tab</b></td><td>next control</td><td><b>Enter</b></td><td>press or tick it</td></tr>
</table>"""


class Menus(QObject):
    def __init__(
        self,
        window: QMainWindow,
        bar: QMenuBar,
        workspace: Workspace,
        opener: Opener,
        plugins: Plugins,
        appearance: Appearance,
    ) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self.by_title: dict[str, QAction] = {}
        self._for_runs: list[QAction] = []
        # Each job has its title on a problem tab, and its menu entry.
        self._saving: dict[str, tuple[str, QAction]] = {}
        self._file_menu(bar.addMenu("&File"), opener, plugins)
        self._view_menu(bar.addMenu("&View"), appearance)
        self._run_menu(bar.addMenu("&Run"))
        self.lessons = LessonsMenu(workspace, opener)
        bar.addMenu(self.lessons)
        help_menu = bar.addMenu("&Help")
        self._add(help_menu, "Quick &guide", lambda: self._tell("Quick guide", with_native_keys(_GUIDE)), "F1")
        self._add(help_menu, "&Sources", self._show_sources)
        about = f"<p><b>Swarmscope {__version__}</b></p><p>Watch, steer and understand particle swarm optimisation.</p>"
        self._add(help_menu, "&About", lambda: self._tell("About Swarmscope", about))
        workspace.page_changed.connect(self._follow)
        for tab in workspace.problem_tabs.values():
            tab.model.settings_changed.connect(self._follow)

    def _add(self, menu: QMenu, title: str, deed: Callable[[], object], keys: str = "") -> QAction:
        made = self.by_title[title.replace("&", "")] = action(self._window, title, deed, keys)
        menu.addAction(made)
        self._window.addAction(made)
        return made

    def _add_for_run(self, menu: QMenu, title: str, deed: Callable[[RunTab], object], keys: str = "") -> QAction:
        made = self._add(menu, title, lambda: (tab := self._workspace.problem_tab) and deed(tab), keys)
        self._for_runs.append(made)
        return made

    def _add_command(self, menu: QMenu, title: str, command: Command, keys: str) -> QAction:
        return self._add_for_run(menu, title, lambda tab: tab.model.send(command), keys)

    def _file_menu(self, menu: QMenu, opener: Opener, plugins: Plugins) -> None:
        saver = Saver(self._window, self._workspace.banner)
        self._add_for_run(menu, "Choose a pro&blem…", lambda _: self._workspace.panel.open_gallery(), "Ctrl+G")
        self._add(menu, "State or edit a &function…", self._state_a_function, "Ctrl+F")
        self._add(menu, "&Open…", opener.ask, "Ctrl+O")
        menu.addMenu(opener.recent)
        saver.saved.connect(opener.recent.add)
        for tab in self._workspace.problem_tabs.values():
            tab.handout_asked.connect(saver.handout)
        self._add(menu, "New &worked example", self._new_worked_example, "Ctrl+Shift+N")
        self._add(menu, "&New plug-in…", plugins.create, "Ctrl+N")
        from_examples = menu.addMenu("New plug-in from an e&xample")
        from_examples.setToolTipsVisible(True)
        for name, path in examples().items():
            title = name.replace("_", " ").capitalize() + "…"
            self._add(from_examples, title, partial(plugins.create, path)).setToolTip(tip(summary_of(path)))
        menu.addSeparator()
        for group in (
            [
                ("save", "&Save scenario…", saver.scenario, "Ctrl+S"),
                ("save as", "Save &result…", saver.result, "Ctrl+Shift+S"),
            ],
            [
                ("picture", "Export &picture (PNG, SVG)…", saver.picture, "Ctrl+E"),
                ("gif", "Export &animation (GIF)…", saver.gif, ""),
                ("history", "Export &history (CSV)…", saver.history, ""),
                ("trace", "Export &trace (CSV)…", saver.trace, ""),
            ],
            [("command", "&Copy as command", saver.command, "Ctrl+Shift+C")],
        ):
            for job, title, how, keys in group:
                self._saving[job] = title, self._add(menu, title, partial(self._save, job, how), keys)
            menu.addSeparator()
        self._to_editor = self._add(menu, "Send to the &Editor", self._workspace.edit_instance)
        menu.addSeparator()
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _state_a_function(self) -> None:
        self._workspace.turn_to(Functions.name)
        self._workspace.panel.open_statement()

    def _new_worked_example(self) -> None:
        self._workspace.problem_tabs[Functions.name].model.send(NewWorkedExample())
        self._workspace.turn_to(Functions.name)

    def _save(self, job: str, how: Callable[[RunTab, RunState], None]) -> None:
        """Saves or exports from the current page. The Editor and Experiments tabs do some of these jobs themselves."""
        if (tab := self._workspace.problem_tab) is None:
            self._own_jobs()[job][1]()
        elif state := tab.model.state:
            tab.model.send(Pause())
            how(tab, state)

    def _own_jobs(self) -> dict[str, tuple[str, Callable[[], object]]]:
        return {} if self._workspace.problem_tab else getattr(self._workspace, self._workspace.page).file_jobs

    def _view_menu(self, menu: QMenu, appearance: Appearance) -> None:
        for number, (page, title) in enumerate(PAGES.items(), 1):
            self._add(menu, title, partial(self._workspace.turn_to, page), f"Ctrl+{number}")
        menu.addSeparator()
        self._add_for_run(menu, "Next e&xplanation", RunTab.next_explanation, "E")
        self._add_for_run(menu, "Particle &inspector", RunTab.toggle_inspector, "Ctrl+I")
        self._add_for_run(menu, "&Table of the move", lambda tab: tab.toggle_overlay("table"), "Ctrl+T")
        self._add_for_run(menu, "&Diagnostics", lambda tab: tab.toggle_overlay("diagnostics"), "Ctrl+D")
        self._add_for_run(menu, "&Follow the swarm", lambda tab: tab.toggle_overlay("follow"), "F")
        menu.addSeparator()
        self._add(menu, "Zoom in", lambda: self._zoom(1.5), "Ctrl+=").setShortcuts(["Ctrl++", "Ctrl+="])  # type: ignore[list-item]
        self._add(menu, "Zoom out", lambda: self._zoom(1 / 1.5), "Ctrl+-")
        self._add(menu, "See it all", lambda: self._zoom(None), "Ctrl+0")
        menu.addSeparator()
        menu.addMenu("&Colours").addActions(appearance.schemes.actions())
        menu.addAction(appearance.presenting)
        self._window.addAction(appearance.presenting)  # The shortcut must also work while the menu is hidden.

    def _run_menu(self, menu: QMenu) -> None:
        self._add(menu, "&Run / Pause", self._run_or_pause, "Space")
        self._add_command(menu, "One &step", StepForward(), ".")
        self._add_command(menu, "Slow-&motion step", StepForward(slowly=True), "Ctrl+.")
        self._add_command(menu, "Step &back", StepBack(), ",")
        self._add_command(menu, "&Init", Init(), "Ctrl+R")
        self._add_command(menu, "S&catter the swarm", MakeTouch(Scatter()), "S")
        menu.addSeparator()
        self._compare = self._add_command(menu, "Side by si&de", ToggleSideBySide(), "Ctrl+B")
        self._compare.setCheckable(True)
        self._add_for_run(menu, "&Tune the parameters…", self._tune)
        self._follow()

    def _run_or_pause(self) -> None:
        if tab := self._workspace.problem_tab:
            tab.play_or_pause()
        else:
            self._workspace.experiments.toggle()

    def _tune(self, tab: RunTab) -> None:
        from app.experiments.tuning import TuningDialog  # Importing this late keeps the start short.

        tab.model.send(Pause())
        if state := tab.model.state:
            run_dialog(TuningDialog(self._window, tab.model, state.problem))

    def _zoom(self, factor: float | None) -> None:
        if tab := self._workspace.problem_tab:
            tab.page.picture.zoom(factor)
        elif self._workspace.page == "editor":
            canvas = self._workspace.editor.canvas
            canvas.show_all() if factor is None else canvas.zoom(factor)

    def _show_sources(self) -> None:
        state = tab.model.state if (tab := self._workspace.problem_tab) else None
        run_dialog(SourcesDialog(self._window, state.snapshots[0].method if state else None))

    def _tell(self, title: str, text: str) -> None:
        box = QMessageBox(QMessageBox.Icon.NoIcon, title, text, QMessageBox.StandardButton.Close, self._window)
        box.setTextFormat(Qt.TextFormat.RichText)
        run_dialog(box)

    def _follow(self) -> None:
        tab = self._workspace.problem_tab
        for made in self._for_runs:
            made.setEnabled(tab is not None)
        for job, (title, made) in self._saving.items():
            made.setText(self._own_jobs().get(job, [title])[0])
            made.setEnabled(tab is not None or job in self._own_jobs())
        self._to_editor.setEnabled(tab is not None and PROBLEM_UIS[tab.model.kind].has_points)
        self.by_title["Run / Pause"].setEnabled(self._workspace.page != "editor")
        self._compare.setChecked(tab is not None and len(tab.model.controls.choices.sides) > 1)
