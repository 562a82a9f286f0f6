"""Tune a PID controller for a plant of three lags, 1 / (s + 1)^3. A particle is the three gains."""

import numpy as np

import psocore

STEP = 0.1
TIMES = np.arange(0, 15, STEP)


def response(gains):
    """The plant's output when the set point jumps from 0 to 1, by Euler's method."""
    kp, ki, kd = map(float, gains)
    first = second = output = integral = 0.0
    outputs = []
    for _ in TIMES:
        error, slope = 1 - output, second - output
        integral += STEP * error
        control = kp * error + ki * integral - kd * slope
        first, second, output = (
            first + STEP * (control - first),
            second + STEP * (first - second),
            output + STEP * slope,
        )
        outputs.append(output)
    return np.array(outputs)


def draw(gains, pen):
    pen.axes("time", "output")
    pen.limits((0, TIMES[-1]), (0, 1.8))
    pen.line([(0, 1), (TIMES[-1], 1)], label="set point")
    pen.line(np.column_stack([TIMES, response(gains)]), label="step response")


@psocore.function(bounds=[(0, 8), (0, 4), (0, 6)], picture=draw, answer="controller", title="PID tuning")
def pid_tuning(gains, overshoot_penalty=5.0):
    """The time-weighted absolute error (ITAE) of the step response, plus a penalty for overshoot.

    overshoot_penalty: What an overshoot of 100% costs.
    """
    outputs = response(gains)
    return STEP * (TIMES * abs(1 - outputs)).sum() + overshoot_penalty * max(0, outputs.max() - 1)
