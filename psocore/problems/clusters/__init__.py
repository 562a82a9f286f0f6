"""Clustering. Importing its touches registers them."""

from psocore.problems.clusters import touches

__all__ = ["touches"]
