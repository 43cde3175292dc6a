#!/usr/bin/env python3
"""Draws circuit.pgm beside this file. The paper gives the circuit's size and its kinds of section; the layout is chosen."""
from math import hypot
from pathlib import Path

LENGTH, WIDTH, CELL = 20, 10, 0.025
FREE, ROUGH, HAZARD = 255, 191, 0

ISLAND = (2.7, 2.7, 17.3, 7.3)
ROCKS = [(4.6, 1.65, 0.25), (6.2, 1.1, 0.3), (7.6, 2.2, 0.2), (8.4, 1.3, 0.15), (9.9, 1.75, 0.3), (10.6, 0.7, 0.2),
         (18.9, 5.0, 0.2), (14.6, 8.3, 0.2), (1.7, 3.6, 0.2)]

# The ground that ../scenarios/tracked_circuit.yaml makes ridges of.
RIDGES = [(12.6, 0.2, 12.9, 2.7), (14.8, 0.2, 15.1, 2.7), (0.2, 5.4, 2.7, 5.7)]

# The chicane, as (x, value): the y of its middle, and its width. The throat is 0.375 m wide, for a vehicle of 0.33 m.
MIDDLE = [(3.5, 8.55), (5.6, 8.9), (7.5, 8.2125), (8.5, 8.2125), (10.4, 8.9), (12.5, 8.55)]
WIDTHS = [(3.5, 2.5), (4.8, 1.0), (6.0, 0.7), (7.75, 0.375), (8.25, 0.375), (10.0, 0.7), (11.2, 1.0), (12.5, 2.5)]


def along(knots: list[tuple[float, float]], x: float, eased: bool) -> float:
    (x0, y0), (x1, y1) = next(pair for pair in zip(knots, knots[1:]) if x <= pair[1][0])
    share = (x - x0) / (x1 - x0)
    return y0 + (y1 - y0) * (share * share * (3 - 2 * share) if eased else share)


def inside(box: tuple[float, float, float, float], x: float, y: float) -> bool:
    return box[0] < x < box[2] and box[1] < y < box[3]


def shade(x: float, y: float) -> int:
    is_wall = not inside((0.2, 0.2, LENGTH - 0.2, WIDTH - 0.2), x, y) or inside(ISLAND, x, y)
    is_chicane_wall = y > ISLAND[3] and MIDDLE[0][0] < x < MIDDLE[-1][0] and abs(y - along(MIDDLE, x, True)) > along(WIDTHS, x, False) / 2
    if is_wall or is_chicane_wall or any(hypot(x - cx, y - cy) < radius for cx, cy, radius in ROCKS):
        return HAZARD
    return ROUGH if any(inside(ridge, x, y) for ridge in RIDGES) else FREE


def draw() -> bytes:
    columns, rows = round(LENGTH / CELL), round(WIDTH / CELL)
    pixels = bytes(shade((i + 0.5) * CELL, (j + 0.5) * CELL) for j in reversed(range(rows)) for i in range(columns))
    return f"P5\n{columns} {rows}\n255\n".encode() + pixels


if __name__ == "__main__":
    Path(__file__).with_name("circuit.pgm").write_bytes(draw())
