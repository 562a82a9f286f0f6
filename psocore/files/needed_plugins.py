"""The `plugins` key of scenarios and experiments. It names Python files, and reading it never runs them."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from psocore.core.problem import Problem
from psocore.core.registry import user_parts
from psocore.core.settings import Settings
from psocore.files.toml import Section
from psocore.support.errors import InputError, quoted


class PluginsNeeded(InputError):
    """A file cannot be opened until the user agrees to load the plug-ins in `paths`."""

    def __init__(self, paths: list[Path]) -> None:
        self.paths = paths
        flags = " ".join(f"--plugin {path}" for path in paths)
        super().__init__(
            f"this file needs a plug-in, which is Python code and runs only if you agree; if you trust it, add {flags}"
        )


@contextmanager
def needing_plugins(top: Section, folder: Path) -> Iterator[None]:
    """Turns an `InputError` in the block into `PluginsNeeded`, if the file names a plug-in that is not loaded."""
    names = top.optional("plugins", list) or []
    if not all(isinstance(name, str) and name.isprintable() and name.endswith(".py") for name in names):
        raise InputError(f"plugins must be a list of .py files, not {quoted(names)}")
    loaded = {Path(part.code.path).name for part in user_parts() if part.code}
    try:
        yield
    except InputError:
        if missing := [_where(folder, name) for name in names if Path(name).name not in loaded]:
            raise PluginsNeeded(missing) from None
        raise


def _where(folder: Path, name: str) -> Path:
    """Returns the path that the file gives for a plug-in, or else the same name in the file's own folder.

    The second case happens when both files were sent by email.
    """
    return folder / name if os.path.isfile(folder / name) else folder / Path(name).name


def plugins_table(problems: Iterable[Problem], settings: Iterable[Settings], folder: Path) -> dict[str, list[str]]:
    """Returns the `plugins` key, which lists the plug-in files in use with paths relative to `folder`."""
    codes = [problem.code for problem in problems] + [part.code for each in settings for part in each.user_parts]
    names = []
    for path in dict.fromkeys(code.path for code in codes if code and code.path.endswith(".py")):
        with suppress(ValueError):  # A path on another drive stays absolute.
            path = os.path.relpath(path, os.path.realpath(folder))
        names.append(Path(path).as_posix())
    return {"plugins": names} if names else {}
