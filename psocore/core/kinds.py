"""Kinds of problem. Each says how its problems are named, opened, saved in a scenario, and how results are written."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, TypeVar

from psocore.core.parameters import Parameter
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.support.errors import InputError, quoted


class Selection(NamedTuple):
    """The part of a file to read."""

    columns: Sequence[str | int] | None = None
    sheet: str | None = None


class OptionNeeded(InputError):
    """A source is fine, but lacks something that an option can give. The window asks the `question` for it."""

    def __init__(self, message: str, option: Parameter | None = None, question: str = "") -> None:
        super().__init__(message)
        self.option, self.question = option, question


class Sample(NamedTuple):
    """A problem that can be opened by its name."""

    title: str
    help: str
    path: Path | None = None


class ProblemKind(ABC):
    name: ClassVar[str]  # as the console's -prob spells it
    title: ClassVar[str]
    subject: ClassVar[type]  # what its problems are made from; such a thing is of this kind unless told otherwise
    first_sample: ClassVar[str]  # what the window opens on
    list_key: ClassVar[str]  # under which `pso list` gives its samples
    lasting_options: ClassVar[tuple[str, ...]] = ()  # those that stay when the window goes on to another sample
    result_suffixes: ClassVar[tuple[str, ...]]  # the usual one first

    @abstractmethod
    def samples(self) -> dict[str, Sample]: ...

    @abstractmethod
    def find(self, source: Any, selection: Selection) -> Any:
        """The subject that a user means by a name, a formula, a path or an array."""

    @abstractmethod
    def make(self, subject: Any, options: Mapping[str, Any]) -> Problem: ...

    @abstractmethod
    def read(self, table: Mapping[str, Any], folder: Path) -> Problem:
        """From the [problem] table of a file in `folder`."""

    @abstractmethod
    def write(self, problem: Any) -> dict[str, Any]:
        """The part of a [problem] table that gives the subject."""

    def usual_result_suffix(self, problem: Any) -> str:
        return self.result_suffixes[0]

    @abstractmethod
    def result_files(self, snapshot: Snapshot, path: Path) -> dict[Path, str]:
        """The best solution, as the contents of one or more files."""

    def claims(self, source: str, options: Collection[str]) -> bool:
        """Whether a source with these options is of this kind, and so is not for the reader of tables."""
        return False

    def takes(self, path: Path, is_asked: bool) -> bool:
        """Whether a file that is opened on this kind's tab is for its own reader, and not for the reader of tables.

        `is_asked` is true if the user chose to load an instance of this kind, and did not just drop the file.
        """
        return False

    def describe(self, subject: Any) -> dict[str, Any]:
        """What was read from a file, for `pso inspect`."""
        raise InputError(f"a {self.name} problem is not read from a file")

    def upgraded(self, table: dict[str, Any], version: int, folder: Path) -> dict[str, Any]:
        """Returns the [problem] table of an older format, rewritten to mean today what it meant then."""
        return table

    def companions(self, path: Path) -> list[Path]:
        """The further files that saving a result as `path` writes."""
        return []

    def options(self) -> dict[str, Parameter]:
        """Every option that one of its problems may have."""
        return {}

    def open(self, subject: Any, options: Mapping[str, Any]) -> Problem:
        for name in options.keys() - self.options().keys():
            valid = ", ".join(self.options()) or "none"
            raise InputError(f"{quoted(name)} is not an option of a {self.name} problem; its options are: {valid}")
        return self.make(subject, options)


KINDS: dict[str, ProblemKind] = {}
K = TypeVar("K", bound=type[ProblemKind])


def problem_kind(kind: K) -> K:
    KINDS[kind.name] = kind()
    return kind


def claimant(source: object, options: Collection[str] = ()) -> ProblemKind | None:
    """The kinds that were registered later are the more particular, so they are asked first."""
    if not isinstance(source, str | Path):
        return None
    return next((kind for kind in reversed(KINDS.values()) if kind.claims(str(source), options)), None)


def natural_kind(subject: object) -> ProblemKind:
    return next(kind for kind in KINDS.values() if isinstance(subject, kind.subject))


def all_options() -> dict[str, Parameter]:
    return {name: parameter for kind in KINDS.values() for name, parameter in kind.options().items()}
