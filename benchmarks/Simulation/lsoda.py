"""Serves the simulation benchmark with scipy's LSODA, through odeint, which has the least overhead.

Reads lines "TASK END SAMPLES RTOL ATOL START...", and answers each with the seconds and then the samples.
"""
import sys
import time
import warnings
from math import exp

import numpy as np
from scipy.integrate import odeint


def rossler(state, _):
    x, y, z = state.tolist()
    return -y - z, x + 0.2 * y, 0.2 + z * (x - 4)


def hodgkin_huxley(state, _):
    v, m, h, n = state.tolist()
    return (10 - 120 * m**3 * h * (v - 115) - 36 * n**4 * (v + 12) - 0.3 * (v - 10.613),
            0.1 * (25 - v) / (exp((25 - v) / 10) - 1) * (1 - m) - 4 * exp(-v / 18) * m,
            0.07 * exp(-v / 20) * (1 - h) - h / (exp((30 - v) / 10) + 1),
            0.01 * (10 - v) / (exp((10 - v) / 10) - 1) * (1 - n) - 0.125 * exp(-v / 80) * n)


def van_der_pol(state, _):
    x, y = state.tolist()
    return y, 1000 * (1 - x * x) * y - x


def van_der_pol_jacobian(state, _):
    x, y = state.tolist()
    return (0, 1), (-2000 * x * y - 1, 1000 * (1 - x * x))


def oregonator(state, _):
    x, y, z = state.tolist()
    return 77.27 * (y + x * (1 - 8.375e-6 * x - y)), (z - (1 + x) * y) / 77.27, 0.161 * (x - z)


def oregonator_jacobian(state, _):
    x, y, _ = state.tolist()
    return ((77.27 * (1 - 1.675e-5 * x - y), 77.27 * (1 - x), 0),
            (-y / 77.27, -(1 + x) / 77.27, 1 / 77.27),
            (0.161, 0, -0.161))


POINTS, DIFFUSION = 100, 200
padded = np.array([1.0, 3.0] * (POINTS + 2))
bands = np.zeros((5, 2 * POINTS))
bands[0] = bands[4] = DIFFUSION


def brusselator(state, _):
    padded[2:-2] = state
    u = state[::2]
    reaction = u * (u * state[1::2] - 3)
    rates = DIFFUSION * (padded[:-4] + padded[4:] - 2 * state)
    rates[::2] += 1 - u + reaction
    rates[1::2] -= reaction
    return rates


def brusselator_jacobian(state, _):
    u = state[::2]
    by_u, by_v = 2 * u * state[1::2] - 3, u * u
    bands[1, 1::2], bands[3, ::2] = by_v, -by_u
    bands[2, ::2], bands[2, 1::2] = by_u - 1 - 2 * DIFFUSION, -by_v - 2 * DIFFUSION
    return bands


TASKS = {
    "rossler": dict(func=rossler),
    "hodgkin-huxley": dict(func=hodgkin_huxley),
    "van-der-pol": dict(func=van_der_pol, Dfun=van_der_pol_jacobian),
    "oregonator": dict(func=oregonator, Dfun=oregonator_jacobian),
    "brusselator": dict(func=brusselator, Dfun=brusselator_jacobian, ml=2, mu=2),
}

warnings.simplefilter("ignore")
for line in sys.stdin:
    task, *numbers = line.split()
    end, samples, rtol, atol, *start = map(float, numbers)
    times = np.linspace(0, end, int(samples))
    began = time.perf_counter()
    path = odeint(y0=start, t=times, rtol=rtol, atol=atol, mxstep=10**7, **TASKS[task])
    print(time.perf_counter() - began, *path.T.ravel().tolist(), flush=True)
