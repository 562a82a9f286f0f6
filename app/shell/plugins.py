"""Loads plug-ins after the user has agreed, and loads them again whenever their file is saved."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer, Signal

from app.jobs import threads
from app.jobs.job import Job, JobSlot
from app.model.choices import Choices
from app.model.commands.starting import Open, Reload
from app.model.tab_model import TabModel
from app.shell.workspace import Workspace
from app.widgets import dialogs
from psocore.core.registry import user_parts
from psocore.files.sources import open_problem
from psocore.files.text import write_file
from psocore.plugins import TEMPLATE, Plugin
from psocore.problems import Functions
from psocore.support.wording import listing

_SETTLING_MILLISECONDS = 150  # an editor may save in several steps


class Plugins(QObject):
    loaded = Signal(object)  # It carries the path of the plug-in.

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._seen: dict[Path, bytes] = {}  # This holds the last content of each file that the user has agreed to run.
        self._shown: set[Path] = set()  # A function or rule of these plug-ins has already been shown.
        self._loading: dict[Path, JobSlot] = {}
        self._watcher = QFileSystemWatcher(self)
        self._settling = QTimer(self, singleShot=True, interval=_SETTLING_MILLISECONDS)
        self._settling.timeout.connect(self._reload_changed)
        for changed in (self._watcher.fileChanged, self._watcher.directoryChanged):
            changed.connect(lambda _: self._settling.start())

    def create(self, model: Path = TEMPLATE) -> None:
        """Copies the template or an example to a place that the user chooses, and loads the copy."""
        name = "mine" if model == TEMPLATE else model.stem
        if path := dialogs.path_to_save(self._workspace, "Save the new plug-in", name, ".py"):
            with self._workspace.banner.reporting():
                write_file(path, model.read_bytes())
                data = model.with_suffix(".csv")  # an example may read a file that lies beside it
                if data.exists() and not path.with_name(data.name).exists():
                    write_file(path.with_name(data.name), data.read_bytes())
                self.load([path])

    def ask_and_load(self, paths: Sequence[Path], why: str = "", then: Callable[[], object] | None = None) -> None:
        question = (
            f"{why}{listing(paths, separator=' and ')}\n\nA plug-in is a Python program. It can do anything "
            "that you can on this computer, so run it only if you trust where it came from."
        )
        if dialogs.choose(self._workspace, question, ["Run the plug-in"], safe=False):
            self.load(paths, then)

    def load(self, paths: Sequence[Path], then: Callable[[], object] | None = None) -> None:
        """Loads the plug-ins in order, then calls `then`. Without `then`, it shows what the last plug-in defines."""
        path = paths[0].resolve()

        def loaded(plugin: Plugin) -> None:
            with self._workspace.banner.reporting():
                plugin.activate()
                self.loaded.emit(path)
                if paths[1:]:
                    self.load(paths[1:], then)
                elif then:
                    self._shown.add(path)
                    then()
                else:
                    self._show(plugin)

        self._watch(path)
        complain, label = self._workspace.banner.complain, f"Loading {path.name}"
        job = Job(lambda _: Plugin.read(path), loaded, complain, label=label, may_give_up=True)
        self._loading.setdefault(path, JobSlot(threads.submit)).start(job)

    def dispose(self) -> None:
        self._settling.stop()
        self._seen.clear()

    def _watch(self, path: Path) -> None:
        """Watches the file and also its folder, because many editors save by replacing the file with a new one."""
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
        """Restarts the runs that use the plug-in.

        If no run uses it and it is new, its first function and its first rule are opened.
        """
        workspace, name = self._workspace, plugin.path.name
        models = [tab.model for tab in workspace.problem_tabs.values()]
        using = [model for model in models if model.state and plugin.path in model.state.plugin_paths]
        for model in using:
            self._restart(model, plugin)
        if not using and plugin.path not in self._shown:
            self._showcase(plugin)
        elif not using:
            workspace.banner.dismiss()
            workspace.banner.mention(f"Reloaded {name}.")
        for model in models:
            model.plugins_changed()

    def _showcase(self, plugin: Plugin) -> None:
        model, (function, values) = self._workspace.problem_tabs[Functions.name].model, plugin.showcase()
        current, seed = model.state and model.state.problem, model.controls.choices.seed
        if current is None or (current.code and current.name not in {part.name for part in user_parts()}):
            current = open_problem(Functions.name, Functions.first_sample)
        contents = listing(f"the {what} {name}" for name, what in plugin.contents.items())

        def arrived() -> None:
            self._shown.add(plugin.path)
            self._workspace.turn_to(Functions.name)
            self._workspace.banner.note(
                f"Loaded {contents}. Edit {plugin.path} in any editor: saving it starts the run again."
            )

        make = partial(open_problem, Functions.name, function) if function else lambda: current
        model.send(Open(make, Choices((values,), seed), then=arrived))

    def _restart(self, model: TabModel, plugin: Plugin) -> None:
        assert model.state is not None
        problem, plans = model.state.problem, model.state.plans
        wanted = {part.name for plan in plans for part in plan.settings.user_parts}
        wanted |= {problem.name} if problem.code else set()
        model.break_off_plugin()
        # A part was renamed or removed, so show what the plug-in defines now.
        if wanted - {part.name for part in user_parts()}:
            return self._showcase(plugin)
        message = f"Reloaded {plugin.path.name}, and started again from the same seed."
        model.send(Reload(partial(self._workspace.banner.mention, message)))
