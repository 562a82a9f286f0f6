"""Defines problems, methods, and the run of a method on a problem."""
