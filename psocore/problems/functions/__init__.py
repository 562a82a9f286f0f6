"""Function minimisation. Importing the built-in functions registers them; they are listed in this order."""

# isort: off
from psocore.problems.functions import benchmarks, constrained, xor, chaos, touches

__all__ = ["benchmarks", "chaos", "constrained", "touches", "xor"]
