"""Stores the preferences that are remembered between starts. A damaged value is treated as missing."""

import json
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QByteArray, QSettings

T = TypeVar("T")


def _store() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Swarmscope", "Swarmscope")


def user_folder(name: str) -> Path:
    """Returns the path of a folder beside the settings file. The folder may not exist yet."""
    return Path(_store().fileName()).parent / name


def recall(key: str, default: T) -> T:
    try:
        value = json.loads(str(_store().value(key)))
    except (ValueError, RecursionError, RuntimeError):
        return default
    return value if type(value) is type(default) else default


def remember(key: str, value: Any) -> None:
    _store().setValue(key, json.dumps(value))


def recall_bytes(key: str) -> QByteArray:
    return QByteArray.fromBase64(recall(key, "").encode(errors="ignore"))


def remember_bytes(key: str, value: QByteArray) -> None:
    remember(key, bytes(value.toBase64().data()).decode())
