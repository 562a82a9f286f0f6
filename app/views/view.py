"""What every picture of a problem can do."""

from PySide6.QtCore import Signal

from app.charts.plot import Plot
from app.views.display import Display, Instant
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array

_DEEPEST_ZOOM = 1e-9


class View(Plot):
    picked = Signal(int)  # the user clicked this particle
    failed = Signal(str)  # a plug-in's function did, while it was being drawn

    def __init__(self) -> None:
        super().__init__(movable=True)
        self.snapshot: Snapshot | None = None
        self.display, self.instant = Display(), Instant()

    def present(self, snapshot: Snapshot, display: Display, instant: Instant) -> None:
        last, was = self.snapshot, self.display
        self.snapshot, self.display, self.instant = snapshot, display, instant
        if last is None or display.axes != was.axes:
            self.set_up()
            self.reset_zoom()
        if snapshot is not last or display is not was:
            self.draw(snapshot)
        self.animate(snapshot)

    def set_up(self) -> None:
        """Draw what depends only on the problem and the chosen axes."""

    def draw(self, snapshot: Snapshot) -> None:
        """Draw what changes from epoch to epoch."""

    def animate(self, snapshot: Snapshot) -> None:
        """Draw what changes between epochs."""

    def extent(self) -> tuple[Array, Array]:
        raise NotImplementedError

    def reset_zoom(self) -> None:
        low, high = self.extent()
        (least_x, least_y), most = (
            _DEEPEST_ZOOM * (high - low + abs(low)) + 1e-300,
            1000 * float((high - low).max() or 1),
        )
        self.box.setLimits(minXRange=least_x, minYRange=least_y, maxXRange=most, maxYRange=most)
        self.frame(low, high)

    def settle(self, scale: float) -> None:
        """Finish any drawing that runs in the background, with `scale` device pixels for each of ours."""

    def caption(self) -> str:
        return ""

    def shows(self, overlay: str) -> bool:
        return overlay in self.display.overlays

    def selected(self) -> int | None:
        if self.snapshot is None or self.display.selected is None:
            return None
        return min(self.display.selected, len(self.snapshot.swarm.positions) - 1)
