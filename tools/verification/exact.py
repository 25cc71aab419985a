"""Exact solutions of the model problems."""
import itertools

import numpy as np

from verification.solution import Array


def rotated_sine(x: Array, y: Array) -> Array:
    r = np.hypot(x, y)
    return np.where((r >= 0.1) & (r <= 0.7), np.sin(np.pi * (r - 0.1) / 0.6), 0)


def rotated_ramp(x: Array, y: Array) -> Array:
    return np.array(np.tanh(5 * (x * x + y * y - 0.3)))


def burgers(x: Array, y: Array) -> Array:
    fan = np.clip((1.5 - 2 * x) / np.maximum(1 - 2 * y, 1e-12), -0.5, 1.5)
    shock = 0.5 - np.sign(np.round(x - 0.75 - 0.5 * (y - 0.5), 9))
    return np.where(y < 0.5, fan, shock)


def cauchy_riemann(x: Array, y: Array) -> Array:
    """Each unknown obeys the wave equation, so Poisson's formula gives what each quadrant's state sends out."""
    states = {(1, 1): (1, 1), (-1, 1): (-1, -1), (-1, -1): (1, 2), (1, -1): (-1, -1)}
    a, b = np.array([[1, 0], [0, -1]]), np.array([[0, 1], [1, 0]])
    depth = np.sqrt(np.maximum(1 - x * x - y * y, 0))

    def step(s: Array) -> Array:
        return np.array(0.5 + 0.25 * (np.sign(np.round(s - 1, 9)) + np.sign(np.round(s + 1, 9))))

    def between_waves(s: Array) -> Array:
        return np.array(0.5 + 0.5 * np.sign(np.round(1 - abs(s), 9)))

    def from_side(across: Array, along: Array) -> Array:
        return np.array(between_waves(across) * (0.25 + np.arctan2(along, depth) / (2 * np.pi)))

    def from_quadrant(s: Array, t: Array) -> Array:
        corner = 0.25 - np.arctan2(s * t, depth) / (2 * np.pi)
        weight = between_waves(s) * between_waves(t)
        return np.array(step(s) * step(t) + weight * (corner - 0.25))

    total = np.zeros((2, len(x)))
    for sx, sy in itertools.product((1, -1), repeat=2):
        state, s, t = np.array(states[sx, sy]), sx * x, sy * y
        total += np.outer(state, from_quadrant(s, t))
        total -= np.outer(sx * a @ state, from_side(s, t)) + np.outer(sy * b @ state, from_side(t, s))
    return total
