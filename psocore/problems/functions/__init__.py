"""Function minimisation."""
