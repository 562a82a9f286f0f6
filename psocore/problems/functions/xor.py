"""A neural network that learns XOR: the first use of a particle swarm (Kennedy and Eberhart, 1995).

Two inputs, three hidden units and one output, all sigmoid. A position is the network's 13 weights.
"""

import numpy as np

from psocore.core.problem import Fact
from psocore.problems.functions.function import built_in
from psocore.support.arrays import Array
from psocore.support.wording import vector

INPUTS, WANTED = np.array([[0, 0], [0, 1], [1, 0], [1, 1]], float), np.array([0, 1, 1, 0], float)
HIDDEN = 3

_NAMES = [f"{source}→h{unit + 1}" for unit in range(HIDDEN) for source in ("a", "b", "bias")]
_NAMES += [*(f"h{unit + 1}→out" for unit in range(HIDDEN)), "bias→out"]


def layers(weights: Array) -> tuple[Array, Array]:
    """Returns the two weights and the bias of each hidden unit, and the three weights and the bias of the output."""
    return weights[..., : 3 * HIDDEN].reshape(*weights.shape[:-1], HIDDEN, 3), weights[..., 3 * HIDDEN :]


def outputs(weights: Array, inputs: Array) -> Array:
    """Returns the outputs, with a row for each network and a column for each pair of inputs."""
    hidden, last = (layer[:, None] for layer in layers(weights))
    a, b = inputs.T[:, :, None]
    active = _sigmoid(hidden[..., 0] * a + hidden[..., 1] * b + hidden[..., 2])
    return _sigmoid((last[..., :HIDDEN] * active).sum(axis=-1) + last[..., HIDDEN])


def _sigmoid(x: Array) -> Array:
    return (1 + np.tanh(x / 2)) / 2  # 1 / (1 + exp(−x)), which cannot overflow in this form


def _facts(weights: Array) -> list[Fact]:
    answers = outputs(weights[None], INPUTS)[0]
    right = int((abs(answers - WANTED) < 0.5).sum())
    return [
        Fact("outputs", answers.tolist(), "Answers to 00, 01, 10, 11", vector(answers, 3)),
        Fact("cases_right", right, "Cases right, of 4", str(right)),
    ]


@built_in(
    "XOR network",
    [(-10, 10)] * len(_NAMES),
    minimum=0,
    variables=tuple(_NAMES),
    facts=_facts,
    defaults={"wall": "damping"},
)
def xor(weights: Array) -> Array:
    """Train the 13 weights of a tiny neural network."""
    return ((outputs(weights, INPUTS) - WANTED) ** 2).mean(axis=1)
