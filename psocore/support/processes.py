"""What the worker processes of experiments and of `minimize` have in common."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from typing import Any

MOST_PROCESSES = 61  # Windows allows no more in one pool.


def obey_the_parent(called_off: Any, wind_down: Callable[[], None] = lambda: None) -> None:
    """Ends this worker when its parent has gone or sets `called_off`, even if a user's code is stuck in a loop.

    The flag must be a `RawValue`, because a dying worker could keep the lock of an event.
    """

    def watch() -> None:
        parent = multiprocessing.parent_process()
        while parent and parent.is_alive() and not called_off.value:
            parent.join(0.1)
        if called_off.value:
            wind_down()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent handles Ctrl+C.
    threading.Thread(target=watch, daemon=True).start()
