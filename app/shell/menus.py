"""The menus and their keys."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox

from app.export.saver import Saver
from app.runs.frame import Frame
from app.runs.tab import ProblemTab
from app.shell.appearance import Appearance
from app.shell.docks import Docks
from app.shell.lessons import LessonsMenu
from app.shell.opener import Opener
from app.shell.plugins import Plugins
from app.shell.workspace import PAGES, Workspace
from app.widgets.basics import action, tip
from app.widgets.dialogs import run_dialog
from psocore import __version__
from psocore.plugins import examples, summary_of

_GUIDE = """<p>A swarm of particles searches for the lowest point. Each is pulled by its own inertia, by the best place
it has found, and by the best place its informants have found. Press <b>Run</b>, change the weights as it flies,
and click a particle to see why it moves. The <b>Lessons</b> menu is a guided tour.</p>
<table cellspacing="5">
<tr><td><b>Space</b></td><td>run or pause</td><td><b>Ctrl+R</b></td><td>Init: a new swarm</td></tr>
<tr><td><b>. &nbsp;and&nbsp; ,</b></td><td>one step on, or back</td><td><b>Ctrl+.</b></td><td>slow-motion step</td></tr>
<tr><td><b>Ctrl+1 … 5</b></td><td>tabs</td><td><b>F11</b></td><td>presentation mode</td></tr>
<tr><td><b>Wheel, drag</b></td><td>zoom, pan</td><td><b>Double-click</b></td><td>see it all again</td></tr>
<tr><td><b>Tab</b></td><td>next control</td><td><b>Enter</b></td><td>press or tick it</td></tr>
</table>"""


class Menus(QObject):
    def __init__(
        self,
        window: QMainWindow,
        workspace: Workspace,
        opener: Opener,
        plugins: Plugins,
        docks: Docks,
        appearance: Appearance,
    ) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self.by_title: dict[str, QAction] = {}
        self._for_runs: list[QAction] = []
        bar = window.menuBar()
        self._file_menu(bar.addMenu("&File"), opener, plugins)
        self._view_menu(bar.addMenu("&View"), docks, appearance)
        self._run_menu(bar.addMenu("&Run"))
        self.lessons = LessonsMenu(workspace, opener, docks)
        bar.addMenu(self.lessons)
        help_menu = bar.addMenu("&Help")
        self._add(help_menu, "Quick &guide", lambda: self._tell("Quick guide", _GUIDE), "F1")
        about = f"<p><b>Swarmscope {__version__}</b></p><p>Watch, steer and understand particle swarm optimisation.</p>"
        self._add(help_menu, "&About", lambda: self._tell("About Swarmscope", about))
        workspace.page_changed.connect(self._follow)
        for tab in workspace.problem_tabs.values():
            tab.session.choices_changed.connect(self._follow)

    def _add(self, menu: QMenu, title: str, deed: Callable[[], object], keys: str = "") -> QAction:
        made = self.by_title[title.replace("&", "")] = action(self._window, title, deed, keys)
        menu.addAction(made)
        return made

    def _add_for_run(self, menu: QMenu, title: str, deed: Callable[[ProblemTab], object], keys: str = "") -> QAction:
        made = self._add(menu, title, lambda: (tab := self._workspace.problem_tab) and deed(tab), keys)
        self._for_runs.append(made)
        return made

    def _file_menu(self, menu: QMenu, opener: Opener, plugins: Plugins) -> None:
        def save(how: Callable[[ProblemTab, Frame], None], tab: ProblemTab) -> None:
            tab.playback.pause()
            if tab.session.frame is not None:
                how(tab, tab.session.frame)

        saver = Saver(self._window, self._workspace.banner)
        self._add(menu, "&Open…", opener.ask, "Ctrl+O")
        self._add(menu, "&New plug-in…", plugins.create, "Ctrl+N")
        from_examples = menu.addMenu("New plug-in from an e&xample")
        from_examples.setToolTipsVisible(True)
        for name, path in examples().items():
            title = name.replace("_", " ").capitalize() + "…"
            self._add(from_examples, title, partial(plugins.create, path)).setToolTip(tip(summary_of(path)))
        menu.addSeparator()
        for group in (
            [("&Save scenario…", saver.scenario, "Ctrl+S"), ("Save &result…", saver.result, "")],
            [
                ("Export &picture (PNG)…", saver.png, "Ctrl+E"),
                ("Export &drawing (SVG)…", saver.svg, ""),
                ("Export &animation (GIF)…", saver.gif, ""),
                ("Export &history (CSV)…", saver.history, ""),
            ],
            [("&Copy as command", saver.command, "Ctrl+Shift+C")],
        ):
            for title, how, keys in group:
                self._add_for_run(menu, title, partial(save, how), keys)
            menu.addSeparator()
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _view_menu(self, menu: QMenu, docks: Docks, appearance: Appearance) -> None:
        for number, (page, title) in enumerate(PAGES.items(), 1):
            self._add(menu, title, partial(self._workspace.turn_to, page), f"Ctrl+{number}")
        menu.addSeparator()
        self._overlays = menu.addMenu("&Overlays")
        for dock, keys in zip(docks.tools, ("Ctrl+I", "Ctrl+T", "Ctrl+D"), strict=True):
            dock.toggleViewAction().setShortcut(keys)
            menu.addAction(dock.toggleViewAction())
        menu.addSeparator()
        self._add(menu, "Zoom in", lambda: self._zoom(1.5), "Ctrl+=").setShortcuts(["Ctrl++", "Ctrl+="])  # type: ignore[list-item]
        self._add(menu, "Zoom out", lambda: self._zoom(1 / 1.5), "Ctrl+-")
        self._add(menu, "See it all", lambda: self._zoom(None), "Ctrl+0")
        menu.addSeparator()
        menu.addMenu("&Colours").addActions(appearance.schemes.actions())
        menu.addAction(appearance.presenting)

    def _run_menu(self, menu: QMenu) -> None:
        self._add(menu, "&Run / Pause", self._run_or_pause, "Space")
        self._add_for_run(menu, "One &step", lambda tab: tab.playback.step(), ".")
        self._add_for_run(menu, "Slow-&motion step", lambda tab: tab.playback.step(in_phases=True), "Ctrl+.")
        self._add_for_run(menu, "Step &back", ProblemTab.step_back, ",")
        self._add_for_run(menu, "&Init", lambda _: self._workspace.panel.start_anew(), "Ctrl+R")
        menu.addSeparator()
        self._compare = self._add_for_run(menu, "Side by si&de", self._toggle_comparison, "Ctrl+B")
        self._compare.setCheckable(True)
        self._add_for_run(menu, "&Tune the parameters…", self._tune)
        self._follow()

    def _run_or_pause(self) -> None:
        if tab := self._workspace.problem_tab:
            tab.playback.toggle()
        else:
            self._workspace.experiments.toggle()

    def _toggle_comparison(self, tab: ProblemTab) -> None:
        tab.playback.pause()
        if tab.session.frame is not None:
            tab.session.compare(len(tab.session.choices.sides) == 1)
        self._follow()

    def _tune(self, tab: ProblemTab) -> None:
        from app.experiments.tuning import TuningDialog  # brings in the experiments

        tab.playback.pause()
        if tab.session.frame is not None:
            run_dialog(TuningDialog(self._window, tab.session))

    def _zoom(self, factor: float | None) -> None:
        tab, editing = self._workspace.problem_tab, self._workspace.page == "editor"
        for plot in tab.picture.views if tab else [self._workspace.editor.canvas] if editing else []:
            plot.reset_zoom() if factor is None else plot.zoom(factor)

    def _tell(self, title: str, text: str) -> None:
        box = QMessageBox(QMessageBox.Icon.NoIcon, title, text, QMessageBox.StandardButton.Close, self._window)
        box.setTextFormat(Qt.TextFormat.RichText)
        run_dialog(box)

    def _follow(self) -> None:
        tab = self._workspace.problem_tab
        for made in self._for_runs:
            made.setEnabled(tab is not None)
        self.by_title["Run / Pause"].setEnabled(self._workspace.page != "editor")
        self._compare.setChecked(tab is not None and len(tab.session.choices.sides) > 1)
        self._overlays.clear()
        self._overlays.addActions(list(tab.overlay_actions.values()) if tab else [])
        self._overlays.setEnabled(tab is not None)
