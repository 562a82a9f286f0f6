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
    """Says which part of a file to read."""

    columns: Sequence[str | int] | None = None
    sheet: str | None = None


class OptionNeeded(InputError):
    """Raised when a source lacks something that an option can supply. The window then asks the `question`."""

    def __init__(self, message: str, option: Parameter | None = None, question: str = "") -> None:
        super().__init__(message)
        self.option, self.question = option, question


class Sample(NamedTuple):
    """A sample is a problem that can be opened by its name."""

    title: str
    help: str
    path: Path | None = None


class ProblemKind(ABC):
    name: ClassVar[str]  # This is the name that the console's -prob flag takes.
    title: ClassVar[str]
    # Its problems are made from objects of this type. By default, such an object gives this kind of problem.
    subject: ClassVar[type]
    first_sample: ClassVar[str]  # The window opens this sample first.
    list_key: ClassVar[str]  # `pso list` gives the samples under this key.
    lasting_options: ClassVar[tuple[str, ...]] = ()  # These options are kept when the window opens another sample.
    result_suffixes: ClassVar[tuple[str, ...]]  # The usual suffix comes first.

    @abstractmethod
    def samples(self) -> dict[str, Sample]: ...

    @abstractmethod
    def find(self, source: Any, selection: Selection) -> Any:
        """Returns the subject that a user means by a name, a formula, a path or an array."""

    @abstractmethod
    def make(self, subject: Any, options: Mapping[str, Any]) -> Problem: ...

    @abstractmethod
    def read(self, table: Mapping[str, Any], folder: Path) -> Problem:
        """Returns the problem that the [problem] table of a file in `folder` describes."""

    @abstractmethod
    def write(self, problem: Any) -> dict[str, Any]:
        """Returns the entries of a [problem] table that describe the subject."""

    def usual_result_suffix(self, problem: Any) -> str:
        return self.result_suffixes[0]

    @abstractmethod
    def result_files(self, snapshot: Snapshot, path: Path) -> dict[Path, str]:
        """Returns the contents of the file or files in which the best solution is saved."""

    def claims(self, source: str, options: Collection[str]) -> bool:
        """Returns whether a source with these options is of this kind. If so, the table reader does not get it."""
        return False

    def takes(self, path: Path, is_asked: bool) -> bool:
        """Returns whether this kind's own reader, and not the table reader, reads a file opened on its tab.

        `is_asked` is true if the user chose to load an instance of this kind, and did not just drop the file.
        """
        return False

    def describe(self, subject: Any) -> dict[str, Any]:
        """Returns a description of what was read from a file, for `pso inspect`."""
        raise InputError(f"a {self.name} problem is not read from a file")

    def upgraded(self, table: dict[str, Any], version: int, folder: Path) -> dict[str, Any]:
        """Returns the [problem] table of an older format, rewritten to mean today what it meant then."""
        return table

    def companions(self, path: Path) -> list[Path]:
        """Returns the other files that are written when a result is saved as `path`."""
        return []

    def options(self) -> dict[str, Parameter]:
        """Returns every option that a problem of this kind may have."""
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
    """Returns the kind that claims this source, or None. Later kinds are more specific, so they are asked first."""
    if not isinstance(source, str | Path):
        return None
    return next((kind for kind in reversed(KINDS.values()) if kind.claims(str(source), options)), None)


def natural_kind(subject: object) -> ProblemKind:
    return next(kind for kind in KINDS.values() if isinstance(subject, kind.subject))


def all_options() -> dict[str, Parameter]:
    return {name: parameter for kind in KINDS.values() for name, parameter in kind.options().items()}
