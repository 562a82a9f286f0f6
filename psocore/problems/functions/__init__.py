"""Function minimisation. Importing the built-in functions registers them; they are listed in this order."""

from psocore.problems.functions import benchmarks, chaos, touches

__all__ = ["benchmarks", "chaos", "touches"]
