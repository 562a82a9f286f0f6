"""The cards that stand beside a run's picture and explain it."""
