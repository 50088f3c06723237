"""Problems like a simulator's: the four engineering designs, and some of our own. They are black boxes."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


@dataclass
class Design:
    """`outputs` gives the objective and then each constraint, which is met when it is at most 0."""

    outputs: Callable[[Vector], list[float]]
    bounds: list[tuple[float, float]]
    best: float
    integers: tuple[int, ...] = ()
    is_constrained: bool = True
    noise: float = 0.0


def vessel(x: Vector) -> list[float]:
    """The pressure vessel."""
    shell, head, r, length = x[0] / 16, x[1] / 16, x[2], x[3]
    cost = 0.6224 * shell * r * length + 1.7781 * head * r**2 + shell**2 * (3.1661 * length + 19.84 * r)
    return [cost, 0.0193 * r - shell, 0.00954 * r - head, 1 - math.pi * r**2 * (length + 4 * r / 3) / 1_296_000]


def beam(x: Vector) -> list[float]:
    """The welded beam."""
    h, length, t, b = x
    direct, r = 6000 / (math.sqrt(2) * h * length), math.hypot(length, h + t) / 2
    twist = 6000 * (14 + length / 2) * r / (math.sqrt(8) * h * length * (length**2 / 12 + (h + t) ** 2 / 4))
    shear = math.sqrt(direct**2 + direct * twist * length / r + twist**2)
    buckling = 4.013 * 30e6 * t * b**3 / 6 / 196 * (1 - t / 28 * math.sqrt(30 / 48))
    limits = [shear / 13_600 - 1, 16.8 / (b * t**2) - 1, h - b, 0.125 - h, 2.1952 / (t**3 * b) - 0.25]
    return [1.10471 * h**2 * length + 0.04811 * t * b * (14 + length), *limits, 1 - buckling / 6000]


def spring(x: Vector) -> list[float]:
    """The tension spring."""
    d, coil, turns = x
    shear = (4 * coil**2 - d * coil) / (12_566 * (coil * d**3 - d**4)) + 1 / (5108 * d**2) - 1
    limits = [1 - coil**3 * turns / (71_785 * d**4), shear, 1 - 140.45 * d / (coil**2 * turns), (d + coil) / 1.5 - 1]
    return [(turns + 2) * coil * d**2, *limits]


def gears(x: Vector) -> list[float]:
    """The gear train, as 1 plus the relative error of its ratio."""
    return [1 + abs(1 - 6.931 * x[0] * x[1] / (x[2] * x[3]))]


def reactions(x: Vector) -> list[float]:
    """Calibrates A → B → C, by its two rates' logarithms and B's gain and offset, against a run at known values."""
    t = np.linspace(0.5, 12, 24)

    def signal(first: float, second: float, gain: float, offset: float) -> Vector:
        a, b = 10**first, 10**second + 1e-12
        return np.asarray(gain * a / (b - a) * (np.exp(-a * t) - np.exp(-b * t)) + offset)

    return [1 + float(np.sum((signal(*x) - signal(-0.1, -0.7, 3, 0.4)) ** 2))]


def printed(x: Vector) -> list[float]:
    """The same, from a program that prints five digits, and crashes where the rates are far apart."""
    return [math.nan if x[0] - x[1] > 1.2 else float(f"{reactions(x)[0]:.4e}")]


RATES: list[tuple[float, float]] = [(-2, 1), (-2, 1), (0, 10), (-1, 1)]
DESIGNS = {
    "pressure vessel": Design(vessel, [(1, 99), (1, 99), (10, 200), (10, 200)], 6059.714335, (0, 1)),
    "welded beam": Design(beam, [(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)], 1.7248523),
    "tension spring": Design(spring, [(0.05, 2), (0.25, 1.3), (2, 15)], 0.01266523),
    "gear train": Design(gears, [(12, 60)] * 4, 1.00001139, (0, 1, 2, 3), is_constrained=False),
    "kinetics": Design(reactions, RATES, 1, is_constrained=False),
    "kinetics, 1% noise": Design(reactions, RATES, 1, is_constrained=False, noise=0.01),
    "kinetics, rounded, crashing": Design(printed, RATES, 1, is_constrained=False),
}
