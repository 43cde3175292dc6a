"""Builds and runs ompl_peer, and tunes its settings."""
import json
import math
import random
import subprocess
import sys
from pathlib import Path

from dynobench_runs import JUDGE, Result, judged, path_of
from runs import ROOT

SOURCES = Path(__file__).with_name("ompl_peer")
TUNED = SOURCES / "tuned.json"

Settings = dict[str, float]

# Each is searched on a logarithmic scale, from the middle of it.
RANGES = {
    "fewest_steps": (1, 16), "more_steps": (3, 60), "goal_bias": (0.01, 0.4), "angle_weight": (0.1, 2), "rate_weight": (0.03, 1.5),
    "selection_radius": (0.05, 1.2), "pruning_radius": (0.02, 0.6), "cell": (0.08, 1.2), "axes": (2, 6), "border_fraction": (0.3, 1),
}


class Peer:
    def __init__(self, tolerance: float) -> None:
        self.program, self.tolerance = ROOT / "artifacts" / "ompl_peer", tolerance
        includes = [*Path("/usr/include").glob("ompl-*"), Path("/usr/include/eigen3")]
        if len(includes) < 2:
            sys.exit("this needs OMPL: apt-get install g++ libompl-dev libeigen3-dev")
        if not self.program.exists() or any(source.stat().st_mtime > self.program.stat().st_mtime for source in SOURCES.glob("*pp")):
            flags = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-DEIGEN_MAX_ALIGN_BYTES=16"]
            flags += [f"-isystem{path}" for path in includes]
            self.program.parent.mkdir(exist_ok=True)
            subprocess.run(["g++", *flags, str(SOURCES / "peer.cpp"), "-lompl", "-o", str(self.program)], check=True)

    def run(self, name: str, settings: Settings) -> Result:
        problem = JUDGE.read_problem(path_of(name))
        system = JUDGE.SYSTEMS[problem["system"]]
        words = [problem["system"], system.step, self.tolerance, len(system.limits)]
        for i, limit in enumerate(system.limits):
            most, is_angle = math.pi if i in system.angles else limit, int(i in system.angles)
            limits = (-most, most) if math.isfinite(most) else (problem["min"][i], problem["max"][i])
            words += [*limits, is_angle, problem["start"][i], problem["goal"][i]]
        words += [len(system.inputs), *(number for numbers in system.inputs + problem["boxes"] for number in numbers)]
        command = [str(self.program), *(f"{key}={value}" for key, value in settings.items())]
        first, *rows = subprocess.run(command, input=" ".join(map(str, words)), capture_output=True, text=True, check=True).stdout.split()
        return judged(name, float(first), rows, self.tolerance) if rows else Result()

    def score(self, names: list[str], settings: Settings, limit: float) -> float:
        """The geometric mean of the times to a first path, on seeds of its own. A run that fails counts as twice its limit."""
        runs = [self.run(name, {**settings, "seed": seed, "limit": limit, "first": 1}) for name in names for seed in (101, 102)]
        return math.exp(sum(math.log(min(max(run.first, 1e-4), 2 * limit)) for run in runs) / len(runs))

    def tune(self, names: list[str], fixed: Settings, trials: int) -> Settings:
        """The middle settings, random ones for half of the trials, and then changes to the best."""
        draw = random.Random(1)
        best: Settings = {}
        least = math.inf
        for trial in range(trials):
            tried = {}
            for key, (low, high) in RANGES.items():
                share = draw.random() if trial else 0.5
                value = low * (high / low) ** share if 2 * trial < trials else best[key] * draw.lognormvariate(0, 0.4)
                tried[key] = round(min(max(value, low), high), 0 if key.endswith(("steps", "axes")) else 3)
            score = self.score(names, {**tried, **fixed}, min(10 * least, 0.5))
            best, least = (tried, score) if score < least else (best, least)
        print(f"tuned {fixed} on {names[0]} and its like to {1000 * least:.1f} ms", flush=True)
        return {**best, **fixed}


def load_tuned() -> dict[str, dict[str, Settings]]:
    tuned: dict[str, dict[str, Settings]] = json.loads(TUNED.read_text())
    return tuned
