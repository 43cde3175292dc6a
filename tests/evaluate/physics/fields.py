"""A BARN field: its cylinders, recovered from its map, and its driver's route."""
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import yaml

RADIUS, LATTICE = 0.075, 0.15

Point = tuple[float, float]


@dataclass(frozen=True)
class Grid:
    """Row 0 is the lowest."""
    is_occupied: Any
    origin: Point
    resolution: float


@dataclass(frozen=True)
class Field:
    name: str
    grid: Grid
    cylinders: list[Point]
    start: tuple[float, float, float]
    route: list[Point]
    speed: float
    duration: float
    acceleration: float = 2.0  # of the base's firmware
    within: float = 0.5  # the metres from a point of the route at which it is reached
    is_goal: bool = False  # the route's end is sent as a goal, and nobody drives


def read_grid(world: Path) -> Grid:
    """From a map_server map."""
    description = yaml.safe_load(world.read_text())
    image = world.parent / description["image"]
    content = image.read_bytes()
    header = re.match(rb"P5(?:\s|#.*)+(\d+)(?:\s|#.*)+(\d+)(?:\s|#.*)+255\s", content)
    if header is None or description["origin"][2] != 0:
        sys.exit(f"{world} must have a binary PGM image of 8 bits, and an origin with no yaw")
    width, height = map(int, header.groups())
    grey = np.frombuffer(content, np.uint8, width * height, header.end()).reshape(height, width)[::-1] / 255
    is_occupied = (grey if description.get("negate") else 1 - grey) > description["occupied_thresh"]
    return Grid(is_occupied, description["origin"][:2], description["resolution"])


def cylinders_of(grid: Grid, world: Path) -> list[Point]:
    """One at each site of the lattice that has occupied cells. They must cover every such cell, or the field would be another."""
    cells = grid.origin + (np.argwhere(grid.is_occupied.T) + 0.5) * grid.resolution
    if len(cells) == 0:
        return []

    # The map's lower edge cuts through a row of cylinders, so the lattice is counted from the top.
    corner = cells.max(axis=0) + grid.resolution / 2
    sites = corner + (np.floor((cells - corner) / LATTICE) + 0.5) * LATTICE
    if np.linalg.norm(cells - sites, axis=1).max() > RADIUS:
        sys.exit(f"{world} is no BARN field: its cells are not cylinders of radius {RADIUS} m on a lattice of {LATTICE} m")
    return [(float(x), float(y)) for x, y in np.unique(sites, axis=0)]


def read_field(scenario: Path) -> Field:
    """From world_N.params.yaml, and the world_N.yaml beside it."""
    world = scenario.with_name(scenario.name.replace(".params", ""))
    sim = yaml.safe_load(scenario.read_text())["/**"]["ros__parameters"]["sim"]
    x, y, yaw = sim["start"]
    route = list(zip(sim["route"][::2], sim["route"][1::2]))
    grid = read_grid(world)
    return Field(world.stem, grid, cylinders_of(grid, world), (x, y, yaw), route, sim["speed"], sim["duration"])
