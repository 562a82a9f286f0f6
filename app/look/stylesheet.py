"""Fills in resources/style.qss.

There, $name is a colour of the window, $stage_name is a colour of the pictures, and 8u is a length that scales with the
font.
"""

import re
from collections.abc import Callable
from string import Template

from app.look.colours import Colours
from psocore.support.datafiles import RESOURCES


def stylesheet(
    colours: Colours, stage: Colours, points: float, px: Callable[[float], int], sizes: dict[str, float]
) -> str:
    text = re.sub(
        r"\b([0-9]+)u\b", lambda length: f"{px(int(length[1]))}px", (RESOURCES / "style.qss").read_text("utf-8")
    )
    names = colours.roles | {f"stage_{name}": code for name, code in stage.roles.items()}
    names |= {name: f"{points * size:.2f}pt" for name, size in (sizes | {"body": 1}).items()}
    return Template(text).substitute(names, icons=(RESOURCES / "icons").as_posix())
