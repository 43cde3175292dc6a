"""The time and the memory of a problem, and of the same with ten times as much of one thing."""
import json
import os
import random
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from pillars import SCENARIO, draw_pillars
from runs import SETS


@dataclass
class Cost:
    seconds: float
    megabytes: float


def cells(times: int, folder: Path) -> list[str]:
    """A whole run: the file is read, sent, thresholded and measured, and 30 plans are made."""
    world = draw_pillars(folder, round(1265 * times**0.5))
    return ["sim", "tracked_vehicle", *SCENARIO, "-p", f"sim.map:={world}", "-p", "sim.duration:=3"]


def obstacles(times: int, _: Path) -> list[str]:
    """Small spheres in a hall, clear of the start's corner."""
    draw = random.Random(1)
    spheres = [[draw.uniform(0, 6), draw.uniform(0, 6), draw.uniform(2.2, 4), 0.1] for _ in range(6 * times)]
    settings = {"arena_max": [6, 6, 4], "targets": [5.5, 5.5, 3], "obstacles": [round(value, 2) for sphere in spheres for value in sphere]}
    return ["plan", "quadrotor", *(word for name, values in settings.items() for word in ("-p", f"world.{name}:={values}"))]


def horizon(times: int, _: Path) -> list[str]:
    return ["plan", "quadrotor", "-p", f"planner.horizon:={200 * times}"]


def simulations(times: int, _: Path) -> list[str]:
    return ["plan", "quadrotor", "-p", f"planner.max_simulations:={5000 * times}"]


GROWTHS: dict[str, Callable[[int, Path], list[str]]] = {
    "the map's cells": cells, "the obstacles": obstacles, "the horizon": horizon, "the simulations": simulations,
}


def cost(arguments: list[str]) -> Cost:
    """The time is a search's own, or else the whole process's on the processor."""
    with subprocess.Popen([SETS, *arguments, "--json"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        summary = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    return Cost(summary.get("seconds", usage.ru_utime + usage.ru_stime), usage.ru_maxrss * 1024 / 1e6)


def grow(name: str, folder: Path) -> tuple[Cost, Cost]:
    return cost(GROWTHS[name](1, folder)), cost(GROWTHS[name](10, folder))
