"""The sample instances, and the generators that make them."""
