"""Particle swarms in continuous space. Start reading at `update.py`."""
