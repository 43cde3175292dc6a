"""Seeded random scenes in the paper's arena, in ROS's frame."""
import math
import random
from dataclasses import dataclass
from typing import Callable

Item = tuple[float, ...]
ARENA = ((-1.3, 1.3), (-1.3, 1.3), (2.2, 3.2))


def flat(items: list[Item]) -> str:
    return ",".join(f"{value:.3f}" for item in items for value in item)


@dataclass
class Scene:
    start: Item
    targets: list[Item]
    obstacles: list[Item]
    columns: list[Item]

    def arguments(self) -> list[str]:
        lists = {"sim.start": [self.start], "world.targets": self.targets, "world.obstacles": self.obstacles}
        lists["world.wind_columns"] = self.columns
        return [word for name, items in lists.items() for word in ("-p", f"{name}:=[{flat(items)}]")]


def point(draw: random.Random, inset: float, is_wanted: Callable[[Item], bool] = lambda _: True) -> Item:
    while True:
        at = tuple(round(draw.uniform(low + inset, high - inset), 3) for low, high in ARENA)
        if is_wanted(at):
            return at


def sphere(draw: random.Random, start: Item, targets: list[Item]) -> Item:
    """An obstacle that may come within 2 cm of the start, and may cut into the shell from which a target is seen."""
    radius = round(draw.uniform(0.15, 0.35), 3)
    centre = point(draw, 0, lambda at: math.dist(at, start) > radius + 0.02 and all(math.dist(at, t) > radius + 0.25 for t in targets))
    return (*centre, radius)


def columns(draw: random.Random) -> list[Item]:
    """Two or three that do not overlap."""
    made: list[Item] = []
    for _ in range(draw.randint(2, 3)):
        radius = round(draw.uniform(0.25, 0.5), 3)
        x, y, _z = point(draw, 0.1, lambda at: all(math.dist(at[:2], other[:2]) > radius + other[2] for other in made))
        made.append((x, y, radius, round(draw.uniform(3, 10), 3)))
    return made


def tour(seed: int, target_count: int = 4) -> Scene:
    """Targets at least 0.8 m from the start and from one another, and three to five obstacles."""
    draw = random.Random(seed)
    start = point(draw, 0.02)
    targets: list[Item] = []
    for _ in range(target_count):
        targets.append(point(draw, 0.1, lambda at: all(math.dist(at, other) > 0.8 for other in [start, *targets])))
    return Scene(start, targets, [sphere(draw, start, targets) for _ in range(draw.randint(3, 5))], columns(draw))
