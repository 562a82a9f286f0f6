"""Its keywords were free in release 1.1, and are likely names for later settings and options."""

import psocore


@psocore.function(bounds=(-5, 5), vectorized=True)
def tank(x, capacity=2.0, p0=0.5):
    return ((x - capacity) ** 2).sum(axis=1) + p0 * x[:, 0]


@psocore.velocity_rule
def mixer(swarm, rng, update=0.6, crossover=0.8, mutation=0.1, r1=1.0, r2=1.5, v0=0.01, start_range=1.0, workers=2):
    pull = r1 * (swarm.p - swarm.x) + r2 * (swarm.g - swarm.x)
    noise = mutation * rng.uniform(-start_range, start_range, swarm.x.shape) / workers
    return update * swarm.v + (rng.random(swarm.x.shape) < crossover) * pull + noise + v0
