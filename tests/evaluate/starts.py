"""Starts a robot's node again and again while a simulator runs, in real time over DDS on loopback."""
import os
import re
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from runs import ROOT, SETS

# How long a node may take before it counts as having made no plan.
PATIENCE = 15

# How long it is watched after its first: until a full search has passed its deadline, and has taken its memory.
WATCHED = {"tracked_vehicle": 1.5, "quadrotor": 1.5, "spacecraft": 1.5, "glider": 5}

# The tracked vehicle's course must outlast the starts.
SCENES = {"tracked_vehicle": ["--params-file", str(ROOT / "config/scenarios/tracked_circuit.yaml"), "-p", "sim.attack_share:=0"]}


@dataclass
class Start:
    first_plan: float = float("inf")
    has_missed: bool = False
    megabytes: float = 0


def loopback() -> dict[str, str]:
    return {**os.environ, "ROS_LOCALHOST_ONLY": "1", "ROS_DOMAIN_ID": str(1 + os.getpid() % 99), "ROS_DISTRO": "", "CYCLONEDDS_URI": ""}


def peak_megabytes(pid: int) -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) * 1024 / 1e6


def start(robot: str) -> Start:
    result, planned, began = Start(), threading.Event(), time.monotonic()
    with subprocess.Popen([SETS, "node", robot], stderr=subprocess.PIPE, text=True, env=loopback()) as node:
        def read() -> None:
            for line in node.stderr or []:
                result.has_missed |= "missed its deadline" in line
                if re.search(r"\]: (planning|escaping)", line) and not planned.is_set():
                    result.first_plan = time.monotonic() - began
                    planned.set()

        reader = threading.Thread(target=read)
        reader.start()
        try:
            if planned.wait(PATIENCE):
                time.sleep(WATCHED[robot])
            result.megabytes = peak_megabytes(node.pid)
        finally:
            node.terminate()
            reader.join()
    return result


def starts(robot: str, count: int) -> list[Start]:
    """A simulator whose run has ended is started again. The first node that it meets is not counted, since it is warming up too."""
    results: list[Start] = []
    while len(results) < count:
        command = [str(SETS), "sim", robot, "--live", *SCENES.get(robot, []), "-p", "sim.duration:=600"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=loopback()) as simulator:
            try:
                start(robot)
                if simulator.poll() is not None:
                    raise SystemExit(f"the simulator of {robot} ended at once")
                while len(results) < count and (result := start(robot)) and simulator.poll() is None:
                    results.append(result)
            finally:
                simulator.terminate()
    return results
