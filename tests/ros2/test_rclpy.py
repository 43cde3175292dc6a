"""A user's own rclpy programs beside each robot's node."""

import csv
import math
import sys
from pathlib import Path

import pytest

from harness import ROBOTS

# Coordinates that feed_robot.py's odometry gives, with how far the robot can move before the plan starts.
# An aircraft's own states are north, east and down.
STARTS = {
    'tracked_vehicle': ({'x': 1.0, 'y': 2.0}, 0.1),
    'quadrotor': ({'pe': 0.5, 'pn': 0.25, 'pd': -2.7}, 0.1),
    'spacecraft': ({'craft1_x': 2.0, 'target_y': 0.5}, 0.1),
    'glider': ({'pd': -400.0}, 50),
}


@pytest.mark.parametrize('robot', ROBOTS)
def test_a_script_feeds_the_node_and_reads_a_plan_from_the_state_that_it_sent(bench, transport, robot):
    bench.start_node(transport, robot=robot)
    script = bench.start(sys.executable, Path(__file__).with_name('feed_robot.py'), robot, '--ros-args', '-r', f'__ns:={bench.namespace}')
    assert script.wait() == 0

    rows = [{name: float(value) for name, value in row.items()} for row in csv.DictReader(script.output.splitlines())]
    start, tolerance = STARTS[robot]
    assert {name: rows[0][name] for name in start} == pytest.approx(start, abs=tolerance)
    assert len(rows) > 10 and all(math.isfinite(value) for row in rows for value in row.values())
    assert any(rows[-1][name] != value for name, value in rows[0].items() if name != 't')
