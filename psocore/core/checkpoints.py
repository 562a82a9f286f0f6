"""The saved states from which a run is rewound, in bounded memory."""

from typing import Any, NamedTuple

from psocore.core.progress import Progress
from psocore.support.arrays import bytes_held

_MOST_CHECKPOINTS = 1024


Hidden = tuple[Any, dict[str, Any]]  # Besides the swarm, a step changes the generator's state and the plug-ins' memory.


class Checkpoint(NamedTuple):
    progress: Progress
    hidden: Hidden
    size: int


class Checkpoints:
    """Saves every epoch at first. When memory is full, it keeps every second epoch, then every fourth, and so on."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._saved: list[Checkpoint] = []  # entry i is of epoch i * stride
        self._stride = 1
        self.bytes = 0

    def wants(self, epoch: int) -> bool:
        return epoch == len(self._saved) * self._stride

    def save(self, progress: Progress, hidden: Hidden) -> None:
        altered = self._saved and progress.problem is not self._saved[-1].progress.problem
        size = bytes_held((progress, hidden)) + (bytes_held(vars(progress.problem)) if altered else 0)
        self._saved.append(Checkpoint(progress, hidden, size))
        self.bytes += self._saved[-1].size
        while self.bytes > self._most_bytes or len(self._saved) > _MOST_CHECKPOINTS:
            self._stride *= 2
            self._keep(self._saved[::2] if len(self._saved) > 1 else [])

    def at_or_before(self, epoch: int) -> Checkpoint | None:
        return self._saved[min(epoch // self._stride, len(self._saved) - 1)] if self._saved else None

    def leading_up_to(self, epoch: int, count: int) -> list[Progress]:
        """Returns up to `count` epochs just before this one. The list is empty once not every epoch is kept."""
        return [saved.progress for saved in self._saved[max(0, epoch - count) : epoch]] if self._stride == 1 else []

    def forget_after(self, epoch: int) -> None:
        self._keep(self._saved[: epoch // self._stride + 1])

    def _keep(self, saved: list[Checkpoint]) -> None:
        self._saved, self.bytes = saved, sum(checkpoint.size for checkpoint in saved)
