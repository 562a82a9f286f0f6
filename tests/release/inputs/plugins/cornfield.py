"""The precursor of PSO from 1995, which only knows on which side the best lies.

Kennedy and Eberhart first let a simulated flock look for a cornfield. In each coordinate, a bird's velocity
went up or down by a random amount, according to the side on which a best position lay, however far away.
"""

import numpy as np

import psocore


@psocore.velocity_rule(defaults={"topology": "global", "speed_limit": 0.1})
def cornfield(swarm, rng, p_increment=0.01, g_increment=0.02):
    """Add or subtract a random amount, according to the side on which the best lies.

    p_increment: The largest nudge toward the personal best, as a share of the range.
    g_increment: The largest nudge toward the neighbourhood's best, as a share of the range.
    """
    r1, r2 = rng.random((2, *swarm.x.shape)) * (swarm.high - swarm.low)
    return {
        "inertia": swarm.v,
        "cognitive": p_increment * r1 * np.sign(swarm.p - swarm.x),
        "social": g_increment * r2 * np.sign(swarm.g - swarm.x),
    }
