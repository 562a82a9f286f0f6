"""A Swarmscope plug-in. Change it and save: the window starts again from the same seed."""

import numpy as np

import psocore


@psocore.function(bounds=[(-5, 5), (-5, 5)], minimum=0)
def my_function(x):
    """A rippled bowl with its lowest point at (1, -2)."""
    a, b = x[0] - 1, x[1] + 2
    return a**2 + b**2 + 6 * (np.sin(2 * a) ** 2 + np.sin(2 * b) ** 2)


@psocore.velocity_rule
def my_rule(swarm, rng, w=0.7, c1=1.5, c2=1.5, herding=0.3):
    """The textbook rule, plus a pull to the middle of the swarm.

    herding: The strength of that pull. At 0 this is standard PSO.
    """
    # x, v, p and g have one row for each particle: position, velocity, personal best and neighbourhood best.
    x, v, p, g = swarm.x, swarm.v, swarm.p, swarm.g
    r1, r2 = rng.random((2, *x.shape))
    return {  # the new velocity is the sum; click a particle to see each term as an arrow
        "inertia": w * v,
        "cognitive": c1 * (r1 * (p - x)),
        "social": c2 * (r2 * (g - x)),
        "herding": herding * (x.mean(axis=0) - x),
    }
