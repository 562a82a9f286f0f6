"""How a problem is minimised. Each optimiser makes a first swarm, and from any swarm the next."""
