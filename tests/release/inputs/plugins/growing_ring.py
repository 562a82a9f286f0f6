"""A topology that changes: a ring whose neighbourhoods grow until everyone hears everyone."""

import psocore


@psocore.topology
def growing_ring(swarm, rng, epochs_per_neighbour=10):
    """Explore with few informants first, and gather with many later.

    epochs_per_neighbour: After so many epochs, each particle hears one more on either side.
    """
    reach = min(1 + swarm.epoch // max(1, epochs_per_neighbour), swarm.size // 2)
    return [[(i + step) % swarm.size for step in range(-reach, reach + 1)] for i in range(swarm.size)]
