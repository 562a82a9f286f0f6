"""The travelling salesman. Importing its touches registers them."""

from psocore.problems.tours import touches

__all__ = ["touches"]
