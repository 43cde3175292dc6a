"""What a cycle of each robot's node costs in a closed loop: its search, its gate and its messages, and the simulator beside them."""
import time
from dataclasses import dataclass
from pathlib import Path

from quadrotor_scenes import tour
from runs import ROOT, json_of, shared


@dataclass
class Cycle:
    milliseconds: float
    longest_search: float
    quality: float


def barn(seed: int) -> list[object]:
    world = shared(f"data/barn/world_{60 * seed + 30:03}.yaml")
    return ["--params-file", world.with_suffix(".params.yaml"), "-p", f"sim.map:={world}"]


def scene(robot: str, seed: int) -> list[object]:
    if robot == "tracked_vehicle":
        return barn(seed)
    if robot == "quadrotor":
        return [*tour(9000 + seed).arguments(), "-p", "sim.duration:=60"]
    if robot == "spacecraft":
        return ["--params-file", sorted((ROOT / "config/scenarios").glob("spacecraft_*.yaml"))[seed % 4]]
    return []


# The figure of a run's summary that says how good its plans were.
QUALITY = {"tracked_vehicle": "time", "quadrotor": "all_seen_at", "spacecraft": "time", "glider": "observations"}


def cycle(checkout: Path, robot: str, seed: int) -> Cycle:
    """A run that ends at its first plan is taken off, since it has the same start-up. Short runs count by the fastest of several."""
    def run(*more: str) -> tuple[float, dict[str, float]]:
        began = time.monotonic()
        seeds = ["-p", f"sim.seed:={seed}", "-p", f"planner.seed:={seed}"]
        summary = json_of(checkout / "sets", "sim", robot, *scene(robot, seed), *seeds, *more, "--json")
        return time.monotonic() - began, summary

    def fastest(*more: str) -> tuple[float, dict[str, float]]:
        runs = [run(*more)]
        while sum(seconds for seconds, _ in runs) < 3:
            runs.append(run(*more))
        return min(runs, key=lambda timed: timed[0])

    (whole, summary), (start, brief) = fastest(), fastest("-p", "sim.duration:=0.2")
    searches = summary["plans"] - max(brief["plans"], 1)
    return Cycle(1000 * (whole - start) / searches, 1000 * summary["longest_search_seconds"], summary[QUALITY[robot]])
