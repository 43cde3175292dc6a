"""One run's surroundings: a `./sets node` process, a peer on its DDS domain, and the clock that the two share."""
import math
import os
import random
import statistics
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from cyclone import BEST_EFFORT, Peer
from idle import Watch
from messages import Clock, Status, seconds_of, stamp_of
from runs import SETS

STATES = ["INACTIVE", "WAITING", "PLANNING", "ESCAPING", "CONTINUING", "STOPPING"]

# Seconds between two exchanges with the node. A message takes until the next to arrive, either way.
TICK = 0.02

# Seconds of the wall clock after which a node that does not start, or does not come to rest, ends the evaluation.
PATIENCE = 120


@dataclass(frozen=True)
class Setup:
    """What the command line says about every run."""
    seed: int
    is_real_time: bool
    record: bool
    node_arguments: list[str]


def unused_domain() -> int:
    """A domain none of whose 250 UDP ports is open on this machine."""
    ports = [int(line.split()[1].split(":")[1], 16) for line in Path("/proc/net/udp").read_text().splitlines()[1:]]
    return random.choice(sorted(set(range(1, 101)) - {(port - 7400) // 250 for port in ports}))


class Bench:
    def __init__(self, peer: Peer, node: "subprocess.Popen[bytes]", robot: str, log: Path, is_real_time: bool) -> None:
        self.peer = peer
        self.node = node
        self.watch = Watch(node.pid)
        self.log = log
        self.clock = None if is_real_time else peer.writer("/clock", Clock, BEST_EFFORT)
        self.statuses = peer.reader(f"/{robot}/status", Status)
        self.state = ""
        self.plans = 0
        self.missed_deadlines = 0
        self.simulations: list[int] = []
        self.longest_delay = 0.0
        self.epoch = 0.0

    def begin(self) -> None:
        """Lets the clock run until the node has warmed up and had time to find the topics made so far. Time 0 is then a whole second."""
        began = time.monotonic()
        ready_at = math.inf
        while (waited := time.monotonic() - began) < ready_at:
            self.check_on_node(waited, "did not start")
            if self.clock:
                self.clock.publish(Clock(stamp_of(1 + waited)))
            status = self.statuses.take()
            if status and seconds_of(status.header.stamp) > 0 and b"warming up" not in status.reason:
                ready_at = min(ready_at, waited + 0.5)
            time.sleep(TICK)
        self.epoch = math.ceil(1 + waited if self.clock else time.time())

    def tick(self, seconds: float) -> None:
        """Lets the clock reach a time of the run."""
        stamp = self.epoch + seconds
        if self.clock:
            self.settle()
            self.clock.publish(Clock(stamp_of(stamp)))
            self.settle()
        else:
            self.check_on_node(0, "")
            self.longest_delay = max(self.longest_delay, time.time() - stamp)
            time.sleep(max(stamp - time.time(), 0))
        if status := self.statuses.take():
            self.state = f"{STATES[status.state]} {status.reason.decode()}".strip()
            self.simulations += [status.simulations] * (status.plans > self.plans)
            self.plans = status.plans
            self.missed_deadlines = status.missed_deadlines

    def settle(self) -> None:
        """Waits until the node has taken in every message, ended any search, and answered."""
        began = time.monotonic()
        while True:
            waited = time.monotonic() - began
            self.check_on_node(waited, "did not come to rest")
            time.sleep(min(1e-4 + waited / 2, 0.005))
            if self.watch.is_idle():
                return

    def check_on_node(self, waited: float, complaint: str) -> None:
        if self.node.poll() is not None:
            sys.exit(f"the node ended with {self.node.returncode}:\n{self.log.read_text()}")
        if waited > PATIENCE:
            sys.exit(f"the node {complaint} within {PATIENCE} s:\n{self.log.read_text()}")

    def summary(self) -> str:
        delay = "" if self.clock else f"  physics late by {1000 * self.longest_delay:3.0f} ms"
        simulations = statistics.mean(self.simulations or [0])
        return f"plans {self.plans:<3} of {simulations:5.0f} simulations  missed {self.missed_deadlines}{delay}"


@contextmanager
def start(robot: str, parameters: list[str], setup: Setup, files: Path) -> Iterator[Bench]:
    """Runs the node until the block ends. Its log and its recording are named after `files`."""
    domain = unused_domain()
    confined = {"ROS_DOMAIN_ID": str(domain), "ROS_LOCALHOST_ONLY": "1", "ROS_DISTRO": "", "CYCLONEDDS_URI": ""}
    command = [str(SETS), "node", robot, *parameters]
    command += [] if setup.is_real_time else ["-p", "use_sim_time:=true", "-p", "loop.lock_step:=true"]
    command += ["--record", str(files.with_suffix(".bag"))] if setup.record else []
    log = files.with_suffix(".log")
    peer = Peer(domain)
    with log.open("w") as output:
        node = subprocess.Popen([*command, *setup.node_arguments], stdout=output, stderr=output, env=os.environ | confined)
    try:
        yield Bench(peer, node, robot, log, setup.is_real_time)
    finally:
        node.terminate()
        try:
            node.wait(PATIENCE)
        finally:
            node.kill()
            peer.close()
