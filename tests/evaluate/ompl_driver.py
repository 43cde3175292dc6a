"""Builds and runs ompl_peer, and tunes its settings."""
import json
import math
import random
import re
import subprocess
import sys
from pathlib import Path

from quadrotor_scenes import Item, Scene
from runs import ROOT, SETS

SOURCES = Path(__file__).with_name("ompl_peer")
TUNED = SOURCES / "tuned.json"
CONSTANTS = ("time_step mass max_thrust max_tilt_torque max_yaw_torque max_tilt max_speed max_rate reserve margin "
             "sensing_radius keep_out_radius inertia").split()

Settings = dict[str, float]

# Each is searched on a logarithmic scale.
RANGES = {
    "vertical": (0.03, 1), "sideways": (0.1, 1.5), "fewest_steps": (1, 12), "more_steps": (1, 30), "goal_bias": (0.01, 0.6),
    "velocity_weight": (0.01, 2), "tilt_weight": (0.01, 4), "rate_weight": (0.005, 1), "sampled_share": (0.05, 1),
    "selection_radius": (0.02, 1), "pruning_radius": (0.005, 0.4),
    "cell": (0.04, 0.8), "look_ahead": (0.01, 1), "border_fraction": (0.05, 1),
}


def numbers(text: str) -> list[float]:
    return [float(word) for word in re.findall(r"-?\d[\d.]*(?:[eE][-+]?\d+)?", text)]


def ned(item: Item) -> list[float]:
    return [item[1], item[0], -item[2], *item[3:]]


class Peer:
    def __init__(self) -> None:
        self.program = ROOT / "artifacts" / "ompl_peer"
        includes = [*Path("/usr/include").glob("ompl-*"), Path("/usr/include/eigen3")]
        if len(includes) < 2:
            sys.exit("this needs OMPL: apt-get install g++ libompl-dev libeigen3-dev")
        parameters = subprocess.run([SETS, "params", "quadrotor"], capture_output=True, text=True, check=True).stdout
        if not self.program.exists() or any(source.stat().st_mtime > self.program.stat().st_mtime for source in SOURCES.glob("*pp")):
            flags = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-DEIGEN_MAX_ALIGN_BYTES=16"]
            flags += [f"-isystem{path}" for path in includes]
            subprocess.run(["g++", *flags, str(SOURCES / "peer.cpp"), "-lompl", "-o", str(self.program)], check=True)

        def value(name: str) -> list[float]:
            return numbers(re.findall(rf"\b{name}: (.*)", parameters)[0])

        low, high = ned(tuple(value("arena_min"))), ned(tuple(value("arena_max")))
        self.constants = [number for name in CONSTANTS for number in value(name)]
        self.constants += [min(pair) for pair in zip(low, high)] + [max(pair) for pair in zip(low, high)]
        self.weights = numbers(" ".join(re.findall(r"^ +- (\[.*\])", (ROOT / "config/wind/quadrotor.yaml").read_text(), re.M)))

    def run(self, scene: Scene, settings: Settings, inputs: str = "") -> list[str]:
        problem = [*self.constants, *ned(scene.start), *ned(scene.targets[0]), *self.weights]
        problem += [len(scene.obstacles), *(number for sphere in scene.obstacles for number in ned(sphere))]
        problem += [len(scene.columns), *(number for x, y, radius, speed in scene.columns for number in (y, x, radius, speed))]
        command = [str(self.program), *(f"{name}={value}" for name, value in settings.items())]
        text = " ".join(map(str, problem)) + " " + inputs
        return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout.splitlines()

    def score(self, scenes: list[Scene], settings: Settings, limit: float) -> float:
        """The geometric mean of the times. A run that fails counts as twice its limit."""
        times = [float(self.run(scene, {**settings, "seed": seed + 1, "limit": limit})[0]) for seed, scene in enumerate(scenes)]
        return math.exp(sum(math.log(min(max(time, 1e-5), 2 * limit)) for time in times) / len(times))

    def tune(self, scenes: list[Scene], fixed: Settings, trials: int) -> Settings:
        """Random settings for a third of the trials, then changes to the best. A setting that starts badly is dropped early."""
        draw = random.Random(1)
        best, least = {name: math.sqrt(low * high) for name, (low, high) in RANGES.items()}, 0.08
        for trial in range(trials):
            tried = {}
            for name, (low, high) in RANGES.items():
                value = low * (high / low) ** draw.random() if 3 * trial < trials else best[name] * draw.lognormvariate(0, 0.4)
                tried[name] = round(min(max(value, low), high), 0 if name.endswith("steps") else 3)
            limit = min(6 * least, 0.5)
            if self.score(scenes[:4], {**tried, **fixed}, limit) < 2.5 * least:
                score = self.score(scenes, {**tried, **fixed}, limit)
                best, least = (tried, score) if score < least else (best, least)
        print(f"tuned {fixed} to {1000 * least:.2f} ms", flush=True)
        return {**best, **fixed}


def load_tuned() -> dict[str, Settings]:
    tuned: dict[str, Settings] = json.loads(TUNED.read_text())
    return tuned
