"""Exact solutions of the Euler equations, for a ratio of specific heats of 1.4."""
import math
from collections.abc import Callable

import numpy as np

from verification.solution import Array


def root(function: Callable[[float], float], low: float, high: float) -> float:
    for _ in range(60):
        middle = 0.5 * (low + high)
        low, high = (middle, high) if (function(middle) > 0) == (function(low) > 0) else (low, middle)
    return low


def shock_pressure_ratio(normal_mach: float) -> float:
    return (7 * normal_mach**2 - 1) / 6


def shock_density_ratio(pressure_ratio: float) -> float:
    return (6 * pressure_ratio + 1) / (pressure_ratio + 6)


def pitot_cp(mach: float) -> float:
    behind = (5 + mach**2) / (7 * mach**2 - 1)
    return float((shock_pressure_ratio(mach) * (1 + 0.2 * behind)**3.5 - 1) / (0.7 * mach**2))


def prandtl_meyer(mach: float) -> float:
    return math.sqrt(6) * math.atan(math.sqrt((mach**2 - 1) / 6)) - math.atan(math.sqrt(mach**2 - 1))


def vortex_density(x: Array, y: Array) -> Array:
    return np.array((1 + 0.2 * 2.25**2 * (1 - 1 / (x * x + y * y)))**2.5)


class Jet:
    """The streams of inputs/jet_pressure_ratio.toml. Pressures are over the lower stream's; angles are in radians."""
    lower_mach, upper_mach, upper_density, upper_pressure = 2.4, 4.0, 0.5, 0.25

    def __init__(self) -> None:
        self.pressure = root(lambda p: self.fan_turn(p) - self.shock_turn(p), self.upper_pressure, 1)
        self.shock_angle = self.shock_angle_at(self.pressure)
        self.slip_angle = self.shock_turn(self.pressure)

    def fan_mach(self, pressure: float) -> float:
        return math.sqrt(5 * ((1 + 0.2 * self.lower_mach**2) * pressure**(-2 / 7) - 1))

    def fan_turn(self, pressure: float) -> float:
        return prandtl_meyer(self.fan_mach(pressure)) - prandtl_meyer(self.lower_mach)

    def shock_angle_at(self, pressure: float) -> float:
        return math.asin(math.sqrt((6 * pressure / self.upper_pressure + 1) / 7) / self.upper_mach)

    def shock_turn(self, pressure: float) -> float:
        angle = self.shock_angle_at(pressure)
        return angle - math.atan(math.tan(angle) / shock_density_ratio(pressure / self.upper_pressure))

    def density(self, x: Array, y: Array) -> Array:
        angle = np.arctan2(y - 0.5, x)
        pressures = np.linspace(1, self.pressure, 200)
        rays = [self.fan_turn(p) - math.asin(1 / self.fan_mach(p)) for p in pressures]
        below = np.interp(angle, rays, pressures**(1 / 1.4))
        shocked = self.upper_density * shock_density_ratio(self.pressure / self.upper_pressure)
        return np.where(angle < self.slip_angle, below, np.where(angle < self.shock_angle, shocked, self.upper_density))


class Sod:
    """The tube of inputs/sod.toml at its end time."""
    time, left_sound, right_density, right_pressure = 0.2, math.sqrt(1.4), 0.125, 0.1

    def __init__(self) -> None:
        self.pressure = root(lambda p: self.speed_behind_fan(p) - self.speed_behind_shock(p), self.right_pressure, 1)
        self.speed = self.speed_behind_fan(self.pressure)
        self.behind_contact: float = self.pressure**(1 / 1.4)
        self.behind_shock = self.right_density * shock_density_ratio(self.pressure / self.right_pressure)
        self.contact = 0.5 + self.time * self.speed
        self.shock = 0.5 + self.time * self.speed / (1 - self.right_density / self.behind_shock)

    def speed_behind_fan(self, pressure: float) -> float:
        return float(5 * self.left_sound * (1 - pressure**(1 / 7)))

    def speed_behind_shock(self, pressure: float) -> float:
        compression = 1 - 1 / shock_density_ratio(pressure / self.right_pressure)
        return math.sqrt((pressure - self.right_pressure) * compression / self.right_density)

    def density(self, x: Array) -> Array:
        fan = np.clip(((5 - (x - 0.5) / (self.time * self.left_sound)) / 6)**5, self.behind_contact, 1)
        return np.where(x < self.contact, fan, np.where(x < self.shock, self.behind_shock, self.right_density))
