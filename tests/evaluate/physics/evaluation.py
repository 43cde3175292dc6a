"""Has `./sets node` drive a skid-steer base through the BARN fields, and fly a quadrotor through seeded scenes, both in MuJoCo.

The robots and the node share only ROS topics, over DDS on loopback. Other arguments go to the node. It fails if MuJoCo finds any
contact with an obstacle, or if fewer than 9 in 10 of either robot's runs succeed. docs/mujoco.md describes the scenes.
"""
import argparse
import signal
import statistics
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Callable

import barn_challenge as barn
from bench import Setup
from drive import drive, drive_alone
from fields import read_field
from flight import fly
from runs import SETS, shared
from sensing import Localiser, Scanner
from traces import Outcome

Runs = dict[str, Callable[[Path], Outcome]]


def parse() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(prog="tests/evaluate/mujoco", description=__doc__, allow_abbrev=False)
    parser.add_argument("--robot", choices=["tracked_vehicle", "quadrotor"], help="only this one")
    parser.add_argument("--maps", type=Path, help="another folder of world_N.yaml and world_N.params.yaml")
    parser.add_argument("--fields", type=int, nargs="+", metavar="N", help="only these fields")
    parser.add_argument("--scenes", type=int, nargs="+", metavar="N", default=range(20), help="the quadrotor's scenes (0 to 19)")
    parser.add_argument("--seed", type=int, default=0, help="of the robots' errors and noise")
    parser.add_argument("--driver-alone", action="store_true", help="the control: the base obeys the driver, and there is no node")
    parser.add_argument("--challenge", type=Path, metavar="PATHS", help=f"the base has the BARN challenge's task. Give {barn.PATHS_HELP}")
    parser.add_argument("--known-map", action="store_true", help="the base has the field's map and a localiser, in place of its lidar")
    parser.add_argument("--real-time", action="store_true", help="use the wall clock, in place of a /clock that waits for the node")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep each run's table, picture, log and recording in this new folder")
    options, passed_on = parser.parse_known_args()
    if min(options.seed, *options.scenes) < 0:
        parser.error("--seed and --scenes cannot be negative")
    if options.driver_alone and options.robot == "quadrotor":
        parser.error("the quadrotor has no driver")
    if options.keep and options.keep.exists():
        parser.error(f"--keep needs a new folder, but {options.keep} exists")
    return options, passed_on


def drives(options: argparse.Namespace, setup: Setup) -> Runs:
    folder = options.maps or shared("data/barn")
    scenarios = sorted(folder.glob("*.params.yaml"))
    if options.fields:
        scenarios = [folder / f"world_{number:03}.params.yaml" for number in options.fields]
    if not scenarios:
        sys.exit(f"{folder} has no world_N.params.yaml")
    try:
        fields = [read_field(scenario) for scenario in scenarios]
    except OSError as error:
        sys.exit(f"a field cannot be read: {error}")
    if options.challenge:
        fields = [replace(field, route=[barn.GOAL], within=barn.WITHIN, duration=barn.SECONDS, acceleration=barn.ACCELERATION, is_goal=True)
                  for field in fields]
    if options.driver_alone:
        return {field.name: partial(drive_alone, field, setup) for field in fields}
    return {field.name: partial(drive, field, Localiser if options.known_map else Scanner, setup) for field in fields}


def flights(options: argparse.Namespace, setup: Setup) -> Runs:
    return {f"scene_{number:03}": partial(fly, number, setup) for number in options.scenes}


def passes(runs: Runs, success: str, folder: Path, paths: Path | None) -> bool:
    outcomes = []
    for name, run in runs.items():
        outcome = run(folder / name)
        outcomes.append(outcome)
        verdict = "CONTACT" if outcome.touched else success if outcome.succeeded else "timed out"
        line = f"{name}  {outcome.seconds:5.1f} s  clearance {outcome.least_clearance:.3f} m  {verdict:9}  {outcome.details}"
        print(line.rstrip(), flush=True)
    times = [outcome.seconds for outcome in outcomes if outcome.succeeded]
    contacts = sum(outcome.touched for outcome in outcomes)
    clearance = min(outcome.least_clearance for outcome in outcomes)
    print(f"{success} in {len(times)} of {len(runs)}, contact in {contacts}", end="; ")
    print(f"median time {statistics.median(times or [0]):.1f} s, least clearance {clearance:.3f} m", flush=True)
    if paths:
        score = statistics.mean(barn.score(barn.optimal_time(paths, name), outcome.seconds if outcome.succeeded else None)
                                for name, outcome in zip(runs, outcomes))
        print(f"score {score:.3f}")
        return contacts == 0 and score >= 0.45
    return contacts == 0 and 10 * len(times) >= 9 * len(runs)


def main() -> int:
    options, passed_on = parse()
    limits = [word for name, value in barn.LIMITS.items() for word in ("-p", f"{name}:={value}") if options.challenge]
    setup = Setup(options.seed, options.real_time, options.keep is not None, limits + passed_on)
    parts = []
    if options.robot != "quadrotor":
        parts.append((drives(options, setup), "finished"))
    if options.robot != "tracked_vehicle" and not options.driver_alone and not options.challenge:
        parts.append((flights(options, setup), "all seen"))

    # Builds, if need be, before any clock runs.
    if not options.driver_alone and subprocess.run([SETS, "--version"], stdout=subprocess.DEVNULL).returncode != 0:
        return 2

    # So that the node is ended too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("terminated"))
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        return int(not all([passes(runs, success, folder, options.challenge) for runs, success in parts]))


if __name__ == "__main__":
    sys.exit(main())
