"""The task and the score of the BARN challenge (Daffan/the-barn-challenge)."""
import ast
import math
import struct
import sys
from pathlib import Path

START, GOAL, WITHIN, SECONDS = (-2.25, 3.0, 1.57), (-2.25, 13.0), 1.0, 100
SPEED, TURN_RATE, ACCELERATION = 2.0, 2.0, 3.0

LIMITS = {
    "hazards.sources": "[scan]", "robot.max_u_v": SPEED, "robot.max_v": SPEED, "robot.max_u_omega": TURN_RATE, "robot.max_omega": TURN_RATE,
    "robot.max_acceleration": ACCELERATION, "robot.max_deceleration": ACCELERATION,
}
PATHS_HELP = "a checkout of Daffan/the-barn-challenge, whose paths the score needs"


def optimal_time(checkout: Path, field: str) -> float:
    """The seconds of the challenge's own path at full speed, for a field such as world_010."""
    file = checkout / f"jackal_helper/worlds/BARN/path_files/path_{int(field.split('_')[-1])}.npy"
    if not file.exists():
        sys.exit(f"{file} is missing: give {PATHS_HELP}")
    content = file.read_bytes()
    end = 10 + int.from_bytes(content[8:10], "little")
    header = ast.literal_eval(content[10:end].decode())
    cells = struct.iter_unpack({"<i8": "<2q", "<i4": "<2i", "<f8": "<2d"}[header["descr"]], content[end:])
    points = [START[:2], *((0.15 * column - 4.575, 0.15 * row + 5.075) for column, row in cells), GOAL]
    return sum(map(math.dist, points, points[1:])) / SPEED


def score(optimal: float, seconds: float | None) -> float:
    """The seconds are None for a failure."""
    return 0 if seconds is None else optimal / min(max(seconds, 2 * optimal), 8 * optimal)
