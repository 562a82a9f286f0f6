"""What is minimised: the cost of a whole population at once, the bounds, the known optimum."""
