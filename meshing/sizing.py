"""Element sizes that grow linearly away from points and arcs, as formulas for Gmsh."""

import math
from dataclasses import dataclass

from .specimen import Point


@dataclass(frozen=True)
class Spot:
    """Elements are at most `size` within `reach` of a point, given in notch coordinates."""

    point: Point
    size: float
    reach: float = 0.0

    def scaled(self, factor: float) -> "Spot":
        x, y = self.point
        return Spot((x * factor, y * factor), self.size * factor, self.reach * factor)

    def size_at(self, point: Point, growth: float) -> float:
        return self.size + growth * max(0.0, math.dist(point, self.point) - self.reach)

    def formula(self, growth: float) -> str:
        beyond = f"{distance_formula(self.point)} - {self.reach:.17g}"
        return f"{self.size:.17g} + {growth} * max(0, {beyond})"


def arc_formula(centre: Point, radius: float, extent: float, size: float, growth: float) -> str:
    """`size` on the part of a circle that lies within `extent` of the root."""
    off_circle = f"abs({distance_formula(centre)} - {radius:.17g})"
    return f"{size:.17g} + {growth} * max({off_circle}, {distance_formula((0, 0))} - {extent:.17g})"


def distance_formula(point: Point) -> str:
    return f"sqrt((x - ({point[0]:.17g}))^2 + (y - ({point[1]:.17g}))^2)"
