"""Restores the window as it was: the page, the lesson of each tab, and work that needs a plug-in.

Each tab saves its own run (see `app.model.state_file`), and reads it when the tab is first shown.
"""

from functools import partial
from pathlib import Path
from typing import Any

from app import preferences
from app.editor.recovery import abandoned
from app.model.commands.starting import Restore
from app.model.mode import InLesson
from app.model.tab_model import TabModel
from app.shell.opener import Opener
from app.shell.plugins import Plugins
from app.shell.workspace import PAGES, Workspace
from psocore.support.wording import listing


class LastWork:
    def __init__(self, workspace: Workspace, opener: Opener, plugins: Plugins) -> None:
        self._workspace, self._opener, self._plugins = workspace, opener, plugins
        self._lessons: dict[str, Any] = preferences.recall("lessons", {})  # for each tab: a path and a step
        for tab in workspace.problem_tabs.values():
            tab.model.opened.connect(partial(self._remember_lesson, tab.model))
            tab.model.restored.connect(partial(self._go_on, tab.model))
            tab.model.not_restored.connect(partial(self._explain, tab.model))
        page = "editor" if abandoned() else preferences.recall("page", "")
        preferences.remember("page", "")  # if that page crashes the program, the next start avoids it
        workspace.page_changed.connect(lambda: preferences.remember("page", workspace.page))
        if page in PAGES:
            workspace.turn_to(page)

    def _remember_lesson(self, model: TabModel) -> None:
        mode = model.mode
        place = [str(mode.file.path), mode.index] if isinstance(mode, InLesson) else None
        if place != self._lessons.get(model.kind):
            self._lessons[model.kind] = place
            preferences.remember("lessons", self._lessons)

    def _go_on(self, model: TabModel, note: str) -> None:
        place = self._lessons.get(model.kind)
        self._remember_lesson(model)  # The lesson is forgotten until it has opened, in case opening it fails.
        if note:
            self._workspace.banner.note(note)
        match place:
            case [str(path), int(step)] if step >= 0 and not (model.busy or model.file.plugins_needed):
                self._opener.open_scenario(Path(path), at_step=step)

    def _explain(self, model: TabModel, reason: str, kept: Path | None) -> None:
        banner, needed = self._workspace.banner, model.file.plugins_needed
        if kept:
            self._opener.recent.add(kept)
        if kept and needed:
            names = listing((path.name for path in needed), separator=" and ")
            ask = partial(self._plugins.ask_and_load, needed, then=partial(self._restore, model, kept))
            banner.note(f"Your last work on this tab needs the plug-in {names}.", "Bring it back…", ask)
        else:
            where = f" It is kept in {kept}." if kept else ""
            banner.complain(f"Your last work on this tab could not be opened: {reason.rstrip('.')}.{where}")

    def _restore(self, model: TabModel, path: Path) -> None:
        self._workspace.banner.dismiss()
        model.send(Restore(path))
