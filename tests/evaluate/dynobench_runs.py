"""Runs examples/dynobench on the problems in ../shared/data/dynobench, and has ../shared/check/dynobench.py judge each plan."""
import importlib.util
import math
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from runs import ROOT, json_of, shared

# The seconds that iDb-A*'s plans last (Ortiz-Haro, Hönig, Hartmann and Toussaint), as published with Dynobench.
PUBLISHED = {
    "unicycle1_park": 3.1, "unicycle1_kink": 13.2, "unicycle1_bugtrap": 20.7,
    "unicycle2_park": 5.8, "unicycle2_kink": 17.7, "unicycle2_bugtrap": 25.1,
    "trailer_park": 4.1, "trailer_kink": 14.3, "trailer_bugtrap": 19.0,
    "acrobot_swing_up": 4.22, "acrobot_obstacle": 5.68,
    "rotor_recovery": 3.11, "rotor_column": 3.31, "rotor_bugtrap": 5.15,
}


@dataclass
class Result:
    """Both are infinite for a run that found no plan."""
    first: float = math.inf
    duration: float = math.inf


def load_judge() -> Any:
    spec = importlib.util.spec_from_file_location("dynobench_judge", shared("check/dynobench.py"))
    assert spec and spec.loader
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    sys.dont_write_bytecode = True
    spec.loader.exec_module(module)
    return module


JUDGE = load_judge()


def path_of(name: str) -> Path:
    return shared(f"data/dynobench/{name}.yaml")


def judged(name: str, first: float, lines: list[str], tolerance: float) -> Result:
    """A plan that is claimed, but that the judge refuses, ends the evaluation."""
    problem, JUDGE.GOAL_TOLERANCE = JUDGE.read_problem(path_of(name)), tolerance
    if why := JUDGE.judge(problem, [[float(value) for value in line.split(",")[1:]] for line in lines]):
        sys.exit(f"a plan for {name} is refused: {why}")
    return Result(first, (len(lines) - 1) * JUDGE.SYSTEMS[problem["system"]].step)


def run_sets(name: str, seconds: float, seed: int, tolerance: float, more: list[str]) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        csv = Path(folder, "plan.csv")
        options = ["--seconds", seconds, "--seed", seed, "--tolerance", tolerance, "--csv", csv, *more]
        first = json_of(ROOT / "examples/dynobench/run", path_of(name), *options)["first_seconds"]
        return Result() if first is None else judged(name, first, csv.read_text().splitlines()[1:], tolerance)
