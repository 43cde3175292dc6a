"""What a cycle of each robot's node costs in a closed loop: its search, its gate and its messages, and the simulator beside them."""
import time
from dataclasses import dataclass
from pathlib import Path

from quadrotor_scenes import tour
from runs import ROOT, Summary, json_of, shared

# How many scenes a robot is timed on, and the figure of a run's summary that says how good its plans were.
SCENES = {"tracked_vehicle": 30, "quadrotor": 20, "spacecraft": 8, "glider": 3}
QUALITY = {"tracked_vehicle": "time", "quadrotor": "all_seen_at", "spacecraft": "time", "glider": "observations"}


@dataclass
class Run:
    seconds: float
    cycles: int
    quality: float
    has_passed: bool


def scene(robot: str, seed: int) -> list[object]:
    if robot == "tracked_vehicle":
        world = shared(f"data/barn/world_{10 * seed:03}.yaml")
        return ["--params-file", world.with_suffix(".params.yaml"), "-p", f"sim.map:={world}"]
    if robot == "quadrotor":
        return [*tour(9000 + seed).arguments(), "-p", "sim.duration:=60"]
    if robot == "spacecraft":
        return ["--params-file", sorted((ROOT / "config/scenarios").glob("spacecraft_*.yaml"))[seed % 4]]
    return []


def run(checkout: Path, robot: str, seed: int) -> Run:
    """A run that ends at its first plan is taken off, since it has the same start-up. Each is timed by the faster of two."""
    def timed(*more: str) -> tuple[float, Summary]:
        began = time.monotonic()
        seeds = ["-p", f"sim.seed:={seed}", "-p", f"planner.seed:={seed}"]
        summary = json_of(checkout / "sets", "sim", robot, *scene(robot, seed), *seeds, *more, "--json")
        return time.monotonic() - began, summary

    def fastest(*more: str) -> tuple[float, Summary]:
        return min(timed(*more), timed(*more), key=lambda result: result[0])

    (whole, summary), (start, brief) = fastest(), fastest("-p", "sim.duration:=0.2")
    has_passed = summary["finished"] and summary["violations"] == 0
    return Run(whole - start, summary["plans"] - max(brief["plans"], 1), summary[QUALITY[robot]], has_passed)


def milliseconds(*runs: Run) -> float:
    """A cycle's mean."""
    return 1000 * sum(run.seconds for run in runs) / sum(run.cycles for run in runs)
