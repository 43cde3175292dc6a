"""Nav2's two actions, from `ros2 action` and from nav2_simple_commander, on a base that rclpy simulates."""

import math
import os
import re
import signal
import sys
import time

import pytest
from action_msgs.msg import GoalStatus
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import Point, Pose, PoseStamped, Quaternion, Twist
from nav_msgs.msg import Path
from rclpy.action import ActionClient
from rosidl_runtime_py.utilities import get_action
from sets_msgs.msg import Status
from std_msgs.msg import Header

from harness import CHECKOUT, PATIENCE, built, has_package, is_moving, ros2, until

pytestmark = pytest.mark.skipif(not (has_package('nav2_msgs') and has_package('ros2action')), reason='needs nav2_msgs and ros2action')

STEP, LAG = 0.02, 0.15


class Base:
    """Starts at (1, 2) on open ground with a block at (-2, -2), and does as cmd_vel says. It has no driver."""

    def __init__(self, bench):
        self.x, self.y, self.yaw, self.v, self.omega = 1.0, 2.0, 0.0, 0.0, 0.0
        self.commands = bench.listen('cmd_vel', Twist)
        self.statuses = bench.listen('tracked_vehicle/status', Status)
        self.feeder = bench.feed(without=['cmd_vel_teleop', 'adaptation'])
        for cell in (row * 100 + column for row in range(20, 40) for column in range(20, 40)):
            self.feeder.inputs['hazard_map'].data[cell] = 100
        bench.node.create_timer(STEP, self.step)

    def step(self):
        command = self.commands[-1] if self.commands else Twist()
        self.v += (command.linear.x - self.v) * STEP / LAG
        self.omega += (command.angular.z - self.omega) * STEP / LAG
        self.x += self.v * math.cos(self.yaw) * STEP
        self.y += self.v * math.sin(self.yaw) * STEP
        self.yaw += self.omega * STEP
        state = self.feeder.inputs['odom']
        state.pose.pose.position.x, state.pose.pose.position.y = self.x, self.y
        state.pose.pose.orientation = Quaternion(z=math.sin(self.yaw / 2), w=math.cos(self.yaw / 2))
        state.twist.twist.linear.x, state.twist.twist.angular.z = self.v, self.omega

    def distance_to(self, x, y):
        return math.hypot(self.x - x, self.y - y)


@pytest.fixture
def base(bench, link):
    bench.launch('tracked_vehicle', f'namespace:={bench.namespace}', f'transport:={link}').wait_for('ready')
    base = Base(bench)
    until(lambda: base.statuses and base.statuses[-1].state != Status.STATE_WAITING, lambda: base.statuses[-1:])
    return base


def send_goal(bench, x, y, frame='map'):
    goal = f'{{pose: {{header: {{frame_id: {frame}}}, pose: {{position: {{x: {x}, y: {y}}}}}}}}}'
    return bench.start(
        'ros2', 'action', 'send_goal', '--feedback', f'{bench.namespace}/navigate_to_pose', 'nav2_msgs/action/NavigateToPose', goal)


def test_the_actions_are_in_the_graph(bench, base):
    actions = ['/navigate_to_pose: nav2_msgs/action/NavigateToPose', '/follow_path: nav2_msgs/action/FollowPath']
    ros2('node', 'info', f'{bench.namespace}/tracked_vehicle', expect=[bench.namespace + action for action in actions])


def test_a_goal_is_reached_with_feedback(bench, base):
    client = send_goal(bench, 3.0, 2.5).wait_for('status: SUCCEEDED')
    remaining = [float(text) for text in re.findall(r'distance_remaining: (\S+)', client.output)]
    assert remaining[0] > 1.5 and remaining[-1] < 0.5 and base.distance_to(3.0, 2.5) < 0.4


def test_ctrl_c_cancels_a_goal_and_the_vehicle_stops(bench, base):
    client = send_goal(bench, -4.0, 4.0).wait_for('distance_remaining')
    until(lambda: abs(base.v) > 0.1)
    client.popen.send_signal(signal.SIGINT)
    until(lambda: 'the goal was cancelled' in base.statuses[-1].reason, lambda: client.output)
    until(lambda: abs(base.v) < 0.01 and not is_moving(base.commands))
    assert base.distance_to(-4.0, 4.0) > 1


def test_a_newer_goal_aborts_the_one_before_it(bench, base):
    first = send_goal(bench, -4.0, -4.0).wait_for('distance_remaining')
    send_goal(bench, 1.0, 3.0).wait_for('status: SUCCEEDED')
    first.wait_for('status: ABORTED')


def test_a_bad_goal_is_aborted_with_its_code_and_cause(bench, base):
    for goal, code, cause in [((2.0, 2.0, 'nowhere'), 202, 'nowhere'), ((-2.0, -2.0), 206, 'hazard'), (('.nan', 0.0), 200, '')]:
        output = send_goal(bench, *goal).wait_for('status: ABORTED').output
        assert f'error_code: {code}' in output and re.search(f"error_msg: (?!'').*{cause}", output)
    assert base.distance_to(1.0, 2.0) < 0.01


def test_a_shutdown_aborts_the_goal(bench, base):
    client = send_goal(bench, -4.0, -4.0).wait_for('distance_remaining')
    bench.processes[0].close()
    client.wait_for('status: ABORTED')


@pytest.mark.skipif(not has_package('nav2_simple_commander'), reason='needs nav2_simple_commander')
def test_nav2s_commander_goes_follows_and_cancels(bench, base):
    commander = bench.start(sys.executable, CHECKOUT / 'tests/ros2/commander.py', '--ros-args', '-r', f'__ns:={bench.namespace}')
    assert commander.wait(2 * PATIENCE) == 0
    results = re.findall(r'^(\w+): (\w+), with feedback', commander.output, re.MULTILINE)
    assert results == [('goToPose', 'SUCCEEDED'), ('followPath', 'SUCCEEDED'), ('cancelTask', 'CANCELED')]
    assert base.distance_to(3.5, 2.0) < 1


def test_a_path_that_is_sent_anew_each_second_as_by_a_behaviour_tree_is_followed(bench, transport):
    bench.start_node(transport)
    base, kind = Base(bench), get_action('nav2_msgs/action/FollowPath')
    client = ActionClient(bench.node, kind, 'follow_path')
    until(lambda: client.server_is_ready() and base.statuses and base.statuses[-1].state != Status.STATE_WAITING)
    results = []

    # It runs on the spinner: rclpy loses a response that comes before another thread has noted its request.
    async def send():
        poses = [PoseStamped(pose=Pose(position=Point(x=4.5 - 0.05 * step, y=2.0))) for step in range(int((4.5 - base.x) / 0.05), -1, -1)]
        handle = await client.send_goal_async(kind.Goal(path=Path(header=Header(frame_id='map'), poses=poses)))
        results.append(handle.get_result_async())

    for pause in (1, 1, 1, 0):
        until(bench.executor.create_task(send).done)
        time.sleep(pause)

    statuses = [until(result.result).status for result in results]
    assert statuses == [GoalStatus.STATUS_ABORTED] * 3 + [GoalStatus.STATUS_SUCCEEDED] and base.distance_to(4.5, 2.0) < 0.4


def test_a_goals_acknowledgement_waits_for_no_beat(bench, transport):
    # With no /clock, the node's time stands still.
    bench.start_node(transport, '-p', 'use_sim_time:=true')
    send_goal(bench, 3.0, 2.5).wait_for('Goal accepted')


def test_under_rcl_a_node_without_nav2_msgs_drives_and_says_that_its_actions_are_off(bench, monkeypatch):
    (bench.folder / 'libnav2_msgs__rosidl_typesupport_c.so').touch()
    monkeypatch.setenv('LD_LIBRARY_PATH', f"{bench.folder}:{os.environ['LD_LIBRARY_PATH']}")
    node = bench.start_node(built('rcl'))
    bench.drive()
    assert 'follow_path are off. The rcl transport needs the package nav2_msgs' in node.output


@pytest.mark.skipif(os.environ.get('ROS_DISTRO') == 'humble', reason='Humble has no type hashes')
def test_under_dds_a_client_of_another_distribution_is_named(bench):
    node = bench.start_node('dds', prefix=['env', f"ROS_DISTRO={'iron' if os.environ['ROS_DISTRO'] >= 'lyrical' else 'lyrical'}"])
    ActionClient(bench.node, get_action('nav2_msgs/action/FollowPath'), 'follow_path')
    node.wait_for('follow_path/_action/send_goal will get no answer: its messages are those of')


def test_under_dds_a_fast_dds_client_is_named_in_the_log_and_the_diagnostics(bench, fast_dds):
    reports = bench.listen('/diagnostics', DiagnosticArray)
    node = bench.start_node('dds')
    send_goal(bench, 3.0, 2.5)
    node.wait_for('will get no answer: it uses Fast DDS')
    until(lambda: any('transport:=rcl' in entry.message for report in reports for entry in report.status))
