"""Random starts and goals on a map_server map, and people who cross between them."""
import math
import random
import re
from dataclasses import dataclass
from pathlib import Path

# Metres from any hazard: to start or end at, and for a way between the two to count as one.
ROOM, GAP = 0.35, 0.25
PERSON, WALK = 0.3, 1.0

Pose = tuple[float, float, float]


@dataclass(frozen=True)
class Person:
    x: float
    y: float
    vx: float
    vy: float


class Floor:
    """A map whose image is a binary PGM, and whose origin has no yaw."""

    def __init__(self, description: Path) -> None:
        fields = dict(re.findall(r"(\w+): *(.+)", description.read_text()))
        content = (description.parent / fields["image"].strip()).read_bytes()
        header = re.match(rb"P5(?:\s|#.*)+(\d+)(?:\s|#.*)+(\d+)(?:\s|#.*)+255\s", content)
        if header is None:
            raise SystemExit(f"{description} must have a binary PGM image of 8 bits")
        width, height = map(int, header.groups())
        self.cell = float(fields["resolution"])
        self.left, self.bottom = (float(word) for word in fields["origin"].strip("[] ").split(",")[:2])
        free = {(i % width, height - 1 - i // width) for i, grey in enumerate(content[header.end():])
                if 1 - grey / 255 < float(fields["free_thresh"])}
        self.places = sorted(largest_part(self.shrunk(free, GAP)) & self.shrunk(free, ROOM))

    def shrunk(self, free: set[tuple[int, int]], metres: float) -> set[tuple[int, int]]:
        reach = math.ceil(metres / self.cell + 0.5)
        disc = [(i, j) for i in range(-reach, reach + 1) for j in range(-reach, reach + 1) if math.hypot(i, j) <= metres / self.cell + 0.5]
        edge = {near for cell in free for near in neighbours(cell) if near not in free}
        return free - {(column + i, row + j) for column, row in edge for i, j in disc}

    def pose(self, draw: random.Random) -> Pose:
        column, row = draw.choice(self.places)
        return (round(self.left + (column + 0.5) * self.cell, 3), round(self.bottom + (row + 0.5) * self.cell, 3),
                round(draw.uniform(-math.pi, math.pi), 2))


def neighbours(cell: tuple[int, int]) -> list[tuple[int, int]]:
    return [(cell[0] + 1, cell[1]), (cell[0] - 1, cell[1]), (cell[0], cell[1] + 1), (cell[0], cell[1] - 1)]


def largest_part(cells: set[tuple[int, int]]) -> set[tuple[int, int]]:
    parts = []
    while cells:
        part = [cells.pop()]
        for cell in part:
            joined = [near for near in neighbours(cell) if near in cells]
            cells.difference_update(joined)
            part += joined
        parts.append(part)
    parts.sort(key=len)
    return set(parts[-1])


def crossers(draw: random.Random, rows: list[dict[str, float]], count: int) -> list[Person]:
    """Each would meet a vehicle that drove as it did with nobody about. They give way to nothing, not even to walls."""
    people = []
    for row in draw.choices([row for row in rows if row["t"] > 2] or rows[-1:], k=count):
        heading = row["yaw"] + draw.choice((-1, 1)) * draw.uniform(math.pi / 4, 3 * math.pi / 4)
        vx, vy = round(WALK * math.cos(heading), 4), round(WALK * math.sin(heading), 4)
        people.append(Person(round(row["x"] - vx * row["t"], 3), round(row["y"] - vy * row["t"], 3), vx, vy))
    return people
