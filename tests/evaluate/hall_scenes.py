"""Seeded halls of 16 m, each with one target that the straight line does not reach."""
import math
import random
from dataclasses import dataclass
from pathlib import Path

from quadrotor_scenes import Item, flat

HALF, RESOLUTION, FLOOR, CEILING = 8.0, 0.05, 0.5, 3.5
KINDS = ("wall", "trap", "slalom", "door", "rooms")
Wall = tuple[float, float, float, float]


@dataclass
class Hall:
    walls: list[Wall]  # least x, least y, most x, most y
    start: Item
    target: Item

    def arguments(self, folder: Path) -> list[str]:
        """Writes the map into a folder."""
        side = round(2 * (HALF + 1) / RESOLUTION)
        pixels = bytearray(b"\xfe" * side * side)
        for wall in self.walls:
            left, bottom, right, top = (min(max(round((value + HALF + 1) / RESOLUTION), 0), side) for value in wall)
            for row in range(side - top, side - bottom):
                pixels[row * side + left:row * side + right] = bytes(right - left)
        (folder / "hall.pgm").write_bytes(f"P5\n{side} {side}\n255\n".encode() + pixels)
        (folder / "hall.yaml").write_text(
            f"image: hall.pgm\nresolution: {RESOLUTION}\norigin: [{-HALF - 1}, {-HALF - 1}, 0]\n"
            "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n")
        lists: dict[str, list[Item]] = {
            "sim.start": [self.start], "world.targets": [self.target], "world.obstacles": [], "world.wind_columns": [],
            "world.arena_min": [(-HALF, -HALF, FLOOR)], "world.arena_max": [(HALF, HALF, CEILING)]}
        values = [f"sim.map:={folder / 'hall.yaml'}", *(f"{name}:=[{flat(items)}]" for name, items in lists.items())]
        return [word for value in values for word in ("-p", value)]

    def gap(self, x: float, y: float) -> float:
        return min(math.hypot(max(left - x, 0, x - right), max(bottom - y, 0, y - top)) for left, bottom, right, top in self.walls)


def across(x: float, low: float, high: float) -> Wall:
    return x - 0.1, low, x + 0.1, high


def room(x: float, half: float, door_side: int, door_at: float, door: float) -> list[Wall]:
    """A square about (x, 0), with a door in its wall towards greater x (1) or lesser (-1)."""
    front = x + door_side * half
    return [(x - half - 0.1, y - 0.1, x + half + 0.1, y + 0.1) for y in (-half, half)] + [
        across(x - door_side * half, -half, half), across(front, -half, door_at - door / 2), across(front, door_at + door / 2, half)]


def hall(kind: str, seed: int) -> Hall:
    draw = random.Random(f"{kind} {seed}")

    def near(value: float, spread: float) -> float:
        return round((value + draw.uniform(-spread, spread)) / RESOLUTION) * RESOLUTION

    start, target, door = (near(-6.5, 0.5), near(0, 2)), (near(6.5, 0.5), near(0, 2)), near(5, 1)
    walls = {
        "wall": [across(near(0, 1), -9, near(5.5, 0.5))],
        "trap": room(-1, 3.5, -1, 0, 6.8),
        "slalom": [across(x, *((-9, near(4.5, 0.5)) if turn % 2 else (near(-4.5, 0.5), 9))) for turn, x in enumerate((-3.5, 0, 3.5))],
        "door": [across(0, -9, door - 0.5), across(0, door + 0.5, 9)],
        "rooms": room(1, 5, 1, near(0, 3), 1.2) + room(1, 2.2, -1, near(0, 1), 1.2),
    }[kind]
    start, target = (near(1, 0.5), near(0, 2)) if kind == "trap" else start, (near(1.5, 0.5), near(0, 1)) if kind == "rooms" else target

    # Any of the square's eight symmetries.
    flips, swaps = (draw.choice((-1, 1)), draw.choice((-1, 1))), draw.random() < 0.5

    def moved(x: float, y: float) -> tuple[float, float]:
        return (y * flips[1], x * flips[0]) if swaps else (x * flips[0], y * flips[1])

    corners = [(moved(*wall[:2]), moved(*wall[2:])) for wall in walls]
    return Hall(
        [(min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1])) for a, b in corners],
        (*moved(*start), near(2, 0.8)), (*moved(*target), near(2, 0.8)))
