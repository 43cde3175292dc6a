"""Starts processes, runs the ros2 command, and listens to topics."""

import os
import re
import signal
import subprocess
import threading
import time
from pathlib import Path

import pytest
from ament_index_python.packages import get_package_prefix, get_packages_with_prefixes
from geometry_msgs.msg import Twist
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.qos import QoSProfile

from feed_robot import Feeder

CHECKOUT = Path(__file__).resolve().parents[2]
PREFIX = Path(get_package_prefix('sets_planner'))
HAS_RCL = (PREFIX / 'opt/sets_planner/Sets.Ros.Rcl.dll').exists()
ROBOTS = ['tracked_vehicle', 'quadrotor', 'spacecraft', 'glider']

# Seconds. It ends a test that hangs, and is no measure of speed.
PATIENCE = 60


def built(transport):
    if transport == 'rcl' and not HAS_RCL:
        pytest.skip('sets_planner was built without ros2_dotnet')
    return transport


def has_package(name):
    return name in get_packages_with_prefixes()


def loopback(tag=''):
    """Cyclone's configuration for 127.0.0.1 alone. Participants find only those with the same tag."""
    return (
        '<General><Interfaces><NetworkInterface address="127.0.0.1"/></Interfaces><AllowMulticast>false</AllowMulticast></General>'
        '<Discovery><ParticipantIndex>auto</ParticipantIndex><MaxAutoParticipantIndex>20</MaxAutoParticipantIndex>'
        f'<Peers><Peer address="127.0.0.1"/></Peers>{f"<Tag>{tag}</Tag>" if tag else ""}</Discovery>')


def until(condition, explain=lambda: ''):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f'gave up waiting: {explain()}'
        time.sleep(0.05)
    return result


def ros2(*arguments, expect=(), prefix=()):
    """What a command prints, once it has all that is expected. With no daemon, a command may end before it has discovered every node."""
    printed = []

    def attempt():
        command = [*prefix, 'ros2', *map(str, arguments), '--no-daemon']
        printed.append(subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=PATIENCE).stdout)
        return all(text in printed[-1] for text in ([expect] if isinstance(expect, str) else expect))

    until(attempt, lambda: f'{arguments} printed\n{printed[-1]}\nand not {expect}')
    return printed[-1]


def save_from_docs(name, folder):
    """Saves the code block whose first line names this file."""
    blocks = re.findall(r'```\w+\n(.*?)```', (CHECKOUT / 'docs/ros2.md').read_text(), re.DOTALL)
    (folder / name).write_text(next(block for block in blocks if name in block.splitlines()[0]))
    return folder / name


def detach():
    """A process group of its own, to be signalled whole. A new session would also lose the priority that the tests were given."""
    os.setpgrp()
    # A shell's background job ignores SIGINT, and its children would inherit that.
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class Process:
    def __init__(self, command, log):
        self.log = log
        with log.open('w') as output:
            self.popen = subprocess.Popen(
                list(map(str, command)), stdin=subprocess.DEVNULL, stdout=output, stderr=output, preexec_fn=detach)

    @property
    def output(self):
        return self.log.read_text()

    def wait_for(self, text):
        until(lambda: text in self.output or self.popen.poll() is not None, lambda: self.output)
        assert text in self.output
        return self

    def wait(self, patience=PATIENCE):
        return self.popen.wait(patience)

    def close(self):
        """Asks first, since a killed process stays in the graph until its lease runs out."""
        for request in (signal.SIGINT, signal.SIGKILL):
            try:
                os.killpg(self.popen.pid, request)
                self.wait(10)
            except (ProcessLookupError, subprocess.TimeoutExpired):
                pass
        print(f'--- {self.popen.args}\n{self.output[-4000:]}')


class Bench:
    """One test's namespace, its processes and its rclpy nodes."""

    def __init__(self, namespace, folder):
        self.namespace, self.folder = namespace, folder
        self.processes = []
        self.executor = SingleThreadedExecutor()
        self.node = Node('bench', namespace=namespace)
        self.executor.add_node(self.node)
        self.is_open = True
        self.spinner = threading.Thread(target=self.spin)
        self.spinner.start()

    def spin(self):
        while self.is_open:
            self.executor.spin_once(0.1)

    def start(self, *command):
        self.processes.append(Process(command, self.folder / f'{len(self.processes)}.log'))
        return self.processes[-1]

    def start_node(self, transport, *arguments, robot='tracked_vehicle', prefix=()):
        executable = PREFIX / 'lib/sets_planner' / f'{robot}_node'
        settings = ['-r', f'__ns:={self.namespace}', '-p', f'transport:={transport}']
        return self.start(*prefix, executable, '--ros-args', *arguments, *settings).wait_for('ready')

    def launch(self, robot, *arguments):
        return self.start('ros2', 'launch', 'sets_planner', f'{robot}.launch.py', *arguments)

    def feed(self, robot='tracked_vehicle', **options):
        feeder = Feeder(robot, **{'namespace': self.namespace, **options})
        self.executor.add_node(feeder)
        return feeder

    def drive(self):
        """Feeds the tracked vehicle's node until it commands a speed, and returns its name."""
        commands = self.listen('cmd_vel', Twist)
        self.feed()
        until(lambda: is_moving(commands))
        return f'{self.namespace}/tracked_vehicle'

    def listen(self, topic, kind, qos=QoSProfile(depth=100)):
        """A list that grows with each message."""
        heard = []
        self.node.create_subscription(kind, topic, heard.append, qos)
        return heard

    def close(self):
        for process in reversed(self.processes):
            process.close()
        self.is_open = False
        self.spinner.join()
        for node in self.executor.get_nodes():
            node.destroy_node()


def is_moving(commands):
    return bool(commands) and commands[-1].linear.x > 0.1


def more(heard, count):
    """Waits for the next messages of a topic, and returns them."""
    start = len(heard)
    until(lambda: len(heard) >= start + count)
    return heard[start:]
