"""Plug-ins in the window: loading them with the user's consent, and again whenever their file is saved."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer

from app.jobs.threads import Task
from app.model.choices import Choices
from app.run_tab.tab import RunTab
from app.shell.workspace import Workspace
from app.widgets import dialogs
from psocore.core.problem import Problem
from psocore.core.registry import user_parts
from psocore.files.sources import open_problem
from psocore.files.text import write_file
from psocore.plugins import TEMPLATE, Plugin
from psocore.problems import Functions
from psocore.support.wording import listing

_SETTLING_MILLISECONDS = 150  # an editor may save in several steps


class Plugins(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._seen: dict[Path, bytes] = {}  # the files that the user has agreed to, as last read
        self._shown: set[Path] = set()  # those of which something has been on screen
        self._loading: dict[Path, Task] = {}
        self._watcher = QFileSystemWatcher(self)
        self._settling = QTimer(self, singleShot=True, interval=_SETTLING_MILLISECONDS)
        self._settling.timeout.connect(self._reload_changed)
        for changed in (self._watcher.fileChanged, self._watcher.directoryChanged):
            changed.connect(lambda _: self._settling.start())

    def create(self, model: Path = TEMPLATE) -> None:
        """Copy the template, or an example, to where the user wants it, and load that."""
        name = "mine" if model == TEMPLATE else model.stem
        if path := dialogs.path_to_save(self._workspace, "Save the new plug-in", name, ".py"):
            with self._workspace.banner.reporting():
                write_file(path, model.read_bytes())
                self.load([path])

    def ask_and_load(self, paths: Sequence[Path], why: str = "", then: Callable[[], object] | None = None) -> None:
        question = (
            f"{why}{listing(paths, separator=' and ')}\n\nA plug-in is a Python program. It can do anything "
            "that you can on this computer, so run it only if you trust where it came from."
        )
        if dialogs.choose(self._workspace, question, ["Run the plug-in"], safe=False):
            self.load(paths, then)

    def load(self, paths: Sequence[Path], then: Callable[[], object] | None = None) -> None:
        """One after another. Without `then`, what the last one defines is shown."""
        path = paths[0].resolve()

        def loaded(plugin: Plugin) -> None:
            with self._workspace.banner.reporting():
                plugin.activate()
                if paths[1:]:
                    self.load(paths[1:], then)
                elif then:
                    self._shown.add(path)
                    then()
                else:
                    self._show(plugin)

        self._watch(path)
        if path in self._loading:
            self._loading[path].cancel()
        complain = self._workspace.banner.complain
        self._loading[path] = Task(
            lambda _: Plugin.read(path), loaded, complain, f"Loading {path.name}", may_give_up=True
        )

    def dispose(self) -> None:
        self._settling.stop()
        self._seen.clear()

    def _watch(self, path: Path) -> None:
        """Its folder too, because many editors save by putting a new file in its place."""
        with suppress(OSError):
            self._seen[path] = path.read_bytes()
            watched = self._watcher.files() + self._watcher.directories()
            for each in {str(path), str(path.parent)}.difference(watched):
                self._watcher.addPath(each)

    def _reload_changed(self) -> None:
        for path, seen in list(self._seen.items()):
            self._watch(path)
            if self._seen[path] != seen:
                self.load([path])

    def _show(self, plugin: Plugin) -> None:
        """Runs that use it start again. If none does and it is new, its first function and rule are chosen."""
        workspace, name = self._workspace, plugin.path.name
        using = [tab for tab in workspace.problem_tabs.values() if _uses(tab, plugin)]
        for tab in using:
            self._restart(tab, plugin)
        if not using and plugin.path not in self._shown:
            self._showcase(plugin)
        elif not using:
            workspace.banner.dismiss()
            workspace.banner.mention(f"Reloaded {name}.")
        for tab in workspace.problem_tabs.values():
            tab.session.choices_changed.emit()

    def _showcase(self, plugin: Plugin) -> None:
        tab, (function, values) = self._workspace.problem_tabs[Functions.name], plugin.showcase()
        current, seed = tab.session.frame and tab.session.problem, tab.session.choices.seed
        if current is None or (current.code and current.name not in {part.name for part in user_parts()}):
            current = open_problem(Functions.name, Functions.first_sample)
        contents = listing(f"the {what} {name}" for name, what in plugin.contents.items())

        def arrived() -> None:
            self._shown.add(plugin.path)
            self._workspace.turn_to(Functions.name)
            self._workspace.banner.note(
                f"Loaded {contents}. Edit {plugin.path} in any editor: saving it starts the run again."
            )

        tab.open(
            lambda: open_problem(Functions.name, function) if function else current, arrived, Choices((values,), seed)
        )

    def _restart(self, tab: RunTab, plugin: Plugin) -> None:
        session, resume = tab.session, tab.playback.wants_to_play
        wanted = {session.problem.name} if session.problem.code else set()
        wanted |= (
            {part.name for plan in session.frame.plans for part in plan.settings.user_parts} if session.frame else set()
        )
        if wanted - {part.name for part in user_parts()}:  # renamed or removed: show what there is now
            return self._showcase(plugin)

        def restarted() -> None:
            self._workspace.banner.mention(f"Reloaded {plugin.path.name}, and started again from the same seed.")
            if resume:
                tab.play_if_seen()

        session.init(same_seed=True, then=restarted, make=partial(_reopened, session.problem))


def _uses(tab: RunTab, plugin: Plugin) -> bool:
    return tab.session.frame is not None and plugin.path in tab.session.frame.plugin_paths


def _reopened(problem: Problem) -> Problem:
    """With the function as it now is. Options that the user has set stay, where it still has them."""
    if problem.code is None:
        return problem
    fresh, values = open_problem(problem.kind, problem.name), problem.option_values()
    kept = [
        name
        for name, each in problem.options_used().items()
        if values[name] != each.default and name in fresh.options_used()
    ]
    return fresh.with_options(**{name: values[name] for name in kept})
