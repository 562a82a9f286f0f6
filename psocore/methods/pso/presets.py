"""The settings of well-known papers, each under one name."""

from typing import Any

from psocore.core.choosing import PRESETS, Preset
from psocore.methods.pso.velocity_rule import RULES

_CLASSIC = {"rule": "inertia", "w": 0.4, "c1": 2.0, "c2": 2.0, "population": 20, "speed_limit": None}
_CLASSIC |= {"topology": "ring", "neighbours": 2}


def _preset(name: str, title: str, help: str, rule: str = "inertia", **values: Any) -> None:
    PRESETS[name] = Preset(title, help, _CLASSIC | {"rule": rule, **RULES[rule].defaults, **values})


_preset("classic", "Classic", "w = 0.4 and c1 = c2 = 2, with 20 particles on a ring.")
_preset(
    "original-1995",
    "Original 1995",
    "No inertia weight (w = 1); only a speed limit holds the swarm together.",
    w=1.0,
    speed_limit=0.2,
    topology="global",
)
_preset(
    "falling-inertia",
    "Falling inertia",
    "w falls from 0.9 to 0.4 over the run, under a speed limit.",
    rule="falling",
    w_end=0.4,
    speed_limit=0.2,
    topology="global",
)
_preset(
    "constriction",
    "Constriction",
    "c1 = c2 = 2.05 with the factor 0.7298, which converges with no speed limit.",
    rule="constriction",
)
_preset(
    "spso2011",
    "SPSO 2011",
    "The standard of 2011: 40 particles, random informants, moves drawn from a ball.",
    rule="spso2011",
)
_preset(
    "robust",
    "Robust",
    "For those who just want an answer: 30 particles that follow any valley, and restart when they converge.",
    rule="principal-axes",
    turned_share=0.7,
    population=30,
    topology="von-neumann",
    speed_limit=0.2,
    wall="absorbing",
    restart=True,
    restart_spread=1e-9,
)
PRESETS["constrained"] = Preset(
    "For constraints",
    "Like Robust, but every particle moves along the principal axes, which follow the border of a constraint.",
    PRESETS["robust"].values | {"turned_share": 1.0},
)
