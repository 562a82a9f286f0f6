"""Calling a user's Python: failures name its file and line, and an endless loop can be broken."""

from __future__ import annotations

import ctypes
import dis
import inspect
import os
import sys
import threading
import traceback
from collections.abc import Callable, Iterable
from types import FrameType
from typing import Any, Protocol, Self

import numpy as np

from psocore.support.arrays import Array
from psocore.support.errors import Cancelled, InputError, quoted


class PluginError(InputError):
    """A user's code failed. The message begins with its file and line."""


class _Break(BaseException):
    """This is raised inside a user's code to stop it. It is not an `Exception`, because that code might catch one."""


class Source(Protocol):
    """Stands for the file from which a function came."""

    def function_at(self, index: int) -> Callable[..., Any]: ...


class UserCode:
    """Holds a user's function and the options of its decorator. It can be sent to another process."""

    def __init__(self, function: Callable[..., Any], /, **options: Any) -> None:
        if not inspect.isfunction(inspect.unwrap(function)):
            raise InputError(f"expected a function made with def, not {quoted(function)}")
        self.function, self.options = function, options
        self.source: tuple[Source, int] | None = None  # its plug-in, and its place in that
        self.name: str = options.get("name") or function.__name__

    @property
    def path(self) -> str:
        return str(inspect.unwrap(self.function).__code__.co_filename)

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        return guarded(self.path, lambda: self.function(*arguments, **keywords))

    def for_each(self, points: Array, /, **keywords: Any) -> list[Any]:
        return guarded(self.path, lambda: [self.function(point, **keywords) for point in points])

    def bad_result(self, cause: str) -> PluginError:
        """Returns an error that names the function's return statement, or its first line if it has several returns."""
        code = inspect.unwrap(self.function).__code__
        returns = {
            step.positions.lineno
            for step in dis.get_instructions(code)
            if step.opname.startswith("RETURN_") and step.positions
        }
        line = returns.pop() if len(returns) == 1 else code.co_firstlineno
        return PluginError(f"{os.path.basename(self.path)}, line {line}: {self.name} {cause}")

    def numbers(self, result: object, shape: tuple[int, ...], what: str) -> Array:
        """Returns a copy of the function's result, after checking that it is real numbers of this shape."""
        try:
            array = np.array(result)
        except ValueError:  # rows of different lengths
            array = np.array(None)
        if array.dtype.kind not in "biuf":
            raise self.bad_result(f"must return {what}, not {quoted(result)}")
        if array.shape != shape:
            raise self.bad_result(f"must return {what}: shape {shape}, not {array.shape}")
        return array.astype(float, copy=False)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles a plug-in as its source text, so workers need neither its file nor the same version of it.

        An option that is a function, such as a picture, stays behind: only the window calls it.
        """
        options = {name: value for name, value in self.options.items() if not callable(value)}
        return _arrived, (self.source, None if self.source else self.function, options)


def _arrived(source: tuple[Source, int] | None, function: Any, options: dict[str, Any]) -> UserCode:
    code = UserCode(source[0].function_at(source[1]) if source else function, **options)
    code.source = source
    return code


def guarded(path: str, call: Callable[[], Any]) -> Any:
    """Call a user's code from the file at `path`, so that it can be interrupted and its errors name their line."""
    interrupter = _current.interrupter
    try:
        try:
            interrupter.entering(path)
            with np.errstate(all="ignore"):  # as in the built-in functions; results are checked afterwards
                return call()
        finally:
            interrupter.leaving()
    except _Break:
        raise Cancelled from None
    except KeyboardInterrupt as error:
        error.add_note(_stopped_at(path, traceback.walk_tb(error.__traceback__)))
        raise
    except (PluginError, Cancelled):  # from other code that it called through us
        raise
    except (Exception, SystemExit) as error:
        cause = (
            str(error)
            if isinstance(error, InputError)
            else f"{type(error).__name__}: {getattr(error, 'msg', None) or error}"
        )
        raise PluginError(f"{_place_of(error, path)}: {cause.removesuffix(': ')}") from error


def in_user_code() -> bool:
    """Returns whether this thread is running a user's code. A signal handler may call this."""
    return _current.interrupter.in_user_code


def _place_of(error: BaseException, path: str) -> str:
    if isinstance(error, SyntaxError) and error.filename == path and error.lineno:
        return f"{os.path.basename(path)}, line {error.lineno}"
    return _place(path, traceback.walk_tb(error.__traceback__))


def _stopped_at(path: str, calls: Iterable[tuple[FrameType, int]]) -> str:
    return f"{_place(path, calls)}: stopped while it was running"


def _place(path: str, calls: Iterable[tuple[FrameType, int]]) -> str:
    """Returns the file name and the innermost line of the user's file. The calls are given outermost first."""
    lines = [line for frame, line in calls if frame.f_code.co_filename == path]
    return os.path.basename(path) + (f", line {lines[-1]}" if lines else "")


class Interrupter:
    """Within `with`, the thread's user code can be broken off by `interrupt`, from another thread.

    Our own code is never broken into: if the thread is in it, its next call of user code is refused instead.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._thread = 0
        self._paths: list[str] = []  # This holds the file of each nested call that is running.
        self._asked = False

    def __enter__(self) -> Self:
        self._outer, _current.interrupter = _current.interrupter, self
        return self

    def __exit__(self, *_: object) -> None:
        _current.interrupter = self._outer

    @property
    def in_user_code(self) -> bool:
        return bool(self._paths)

    def interrupt(self) -> str:
        """Returns a message that says where the user's code was, or nothing if none was running."""
        with self._lock:
            self._asked = True
            if not self._paths:
                return ""
            calls = list(traceback.walk_stack(sys._current_frames().get(self._thread)))
            _throw(self._thread, ctypes.py_object(_Break))
            return _stopped_at(self._paths[-1], reversed(calls))

    def entering(self, path: str) -> None:
        with self._lock:
            self._thread = threading.get_ident()
            self._paths.append(path)
            if self._asked:
                raise _Break

    def leaving(self) -> None:
        with self._lock:
            if self._asked:
                _throw(self._thread, None)  # withdraw one that has not arrived yet
            del self._paths[-1:]


def _throw(thread: int, exception: object) -> None:
    """Raises the exception in the thread at its next line of Python, so never inside a long call to compiled code."""
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), exception)


class _Current(threading.local):
    def __init__(self) -> None:
        self.interrupter = Interrupter()


_current = _Current()
