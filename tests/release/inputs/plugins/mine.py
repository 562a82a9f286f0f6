import psocore


@psocore.function(bounds=[(-10, 10)] * 2, minimum=0)
def booth(x):
    """A tilted bowl."""
    return (x[0] + 2 * x[1] - 7) ** 2 + (2 * x[0] + x[1] - 5) ** 2


@psocore.velocity_rule
def follower(swarm, rng, w=0.7, pull=1.5):
    """No memory: inertia and the social pull."""
    r = rng.random(swarm.x.shape)
    return {"inertia": w * swarm.v, "social": pull * r * (swarm.g - swarm.x)}
