"""What the window needs to know of a kind of problem."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, TypeVar

from app.views.display import Display
from app.views.view import View
from psocore.core.kinds import ProblemKind


class KindView(ABC):
    kind: ClassVar[type[ProblemKind]]
    overlays: ClassVar[tuple[str, ...]]  # names in `display.OVERLAYS`
    has_principal_axes: ClassVar[bool] = False
    columns_needed: ClassVar[int | None] = None  # of a table; None for any number

    @abstractmethod
    def views(self, problem: Any, display: Display) -> list[View]:
        """The main picture first."""

    def first_axes(self, problem: Any) -> tuple[int, int]:
        return 0, 1


KIND_VIEWS: dict[str, KindView] = {}
K = TypeVar("K", bound=type[KindView])


def kind_view(view: K) -> K:
    KIND_VIEWS[view.kind.name] = view()
    return view
