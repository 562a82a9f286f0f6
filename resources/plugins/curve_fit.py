"""Fit a damped oscillation to the points of a CSV file. A particle is the curve's four parameters.

The points in curve_fit.csv are made up: 2.5 exp(-0.3 t) cos(2.2 t + 0.6), with noise. Put your own in their place.
"""

from pathlib import Path

import numpy as np

import psocore

DATA = np.loadtxt(Path(__file__).with_name("curve_fit.csv"), delimiter=",", skiprows=1)
TIMES, VALUES = DATA.T


def model(x, t):
    amplitude, decay, frequency, phase = x
    return amplitude * np.exp(-decay * t) * np.cos(frequency * t + phase)


def draw(x, pen):
    t = np.linspace(TIMES.min(), TIMES.max(), 150)
    pen.axes("t", "y")
    pen.points(DATA, label="data")
    pen.line(np.column_stack([t, model(x, t)]), label="fitted curve")


@psocore.function(bounds=[(0, 4), (0, 1), (0, 6), (-np.pi, np.pi)], picture=draw, answer="curve")
def curve_fit(x):
    """The root mean square of the gaps between the curve and the data."""
    return np.sqrt(np.mean((model(x, TIMES) - VALUES) ** 2))
