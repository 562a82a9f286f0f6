"""Finds the data folders: inside the package when installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

RESOURCES = _ROOT / "resources"
REFERENCES = _ROOT / "docs" / "references.md"
TSP_DATA = _ROOT / "tsp_data"
CLUSTER_DATA = _ROOT / "cluster_data"


def files_by_name(folder: Path, *suffixes: str) -> dict[str, Path]:
    return {path.stem: path for path in sorted(folder.glob("*")) if path.suffix in suffixes}
