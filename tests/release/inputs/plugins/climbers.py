"""A whole method with a memory of its own, and a function with a slider to try it on."""

import numpy as np

import psocore


@psocore.function(bounds=(-5, 5), minimum=0, vectorized=True)
def terraces(x, roughness=1.0):
    """A cone cut into rings of ditches.

    roughness: The depth of the ditches. At 0 the cone is smooth.
    """
    distance = np.linalg.norm(x - 1, axis=1)
    return distance + roughness * np.sin(3 * distance) ** 2


@psocore.method
def climbers(swarm, rng, growth=1.5):
    """Lone hill-climbers, who lengthen their stride after a success and shorten it after a failure.

    growth: The factor for a success. Four failures undo it, which is Rechenberg's one-fifth rule.
    """
    stride = swarm.memory.get("stride", np.full(swarm.size, 0.1))  # as a share of the range
    succeeded = swarm.costs == swarm.p_costs
    stride = np.minimum(stride * max(growth, 1) ** np.where(succeeded, 1, -1 / 4), 0.5)
    swarm.memory["stride"] = stride
    return swarm.p + stride[:, None] * (swarm.high - swarm.low) * rng.standard_normal(swarm.x.shape)
