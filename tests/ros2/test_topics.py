"""What `ros2 node` and `ros2 topic` show of a node, and the standard topics."""

import json
import re
from pathlib import Path

import pytest
import yaml
from ament_index_python.packages import get_package_share_directory
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from geometry_msgs.msg import TransformStamped, Twist, TwistStamped
from rclpy.qos import DurabilityPolicy, QoSProfile
from rosgraph_msgs.msg import Clock
from sets_msgs.msg import Status
from tf2_msgs.msg import TFMessage

from harness import is_moving, more, ros2, until


def test_node_list_and_info(bench, vehicle):
    assert ros2('node', 'list', expect=vehicle).split().count(vehicle) == 1
    printed = ros2('node', 'info', vehicle, expect=[f'{vehicle}/get_state', f'{vehicle}/get_parameters'])
    subscribers, publishers, services = re.split('Publishers:|Service Servers:', printed)

    assert 'WARN' not in printed
    for line in ('odom: nav_msgs/msg/Odometry', 'hazard_map: nav_msgs/msg/OccupancyGrid', 'adaptation: sets_msgs/msg/Adaptation'):
        assert f'{bench.namespace}/{line}' in subscribers
    for line in ('plan: sets_msgs/msg/Plan', 'trajectory: trajectory_msgs/msg/MultiDOFJointTrajectory', 'status: sets_msgs/msg/Status'):
        assert f'{vehicle}/{line}' in publishers
    assert f'{vehicle}/set_parameters_atomically: rcl_interfaces/srv/SetParametersAtomically' in services


def test_topic_echo_and_hz(bench, vehicle):
    for topic, field in [('trajectory', 'time_from_start'), ('path', 'poses'), ('tree', 'markers'), ('status', 'missed_deadlines')]:
        ros2('topic', 'echo', '--once', f'{vehicle}/{topic}', expect=field)
    plan = next(yaml.safe_load_all(ros2('topic', 'echo', '--once', '--full-length', f'{vehicle}/plan', expect='state_names')))
    assert plan['state_names'][:2] == ['x', 'y'] and abs(plan['states'][1] - 2.0) < 0.1

    hz = bench.start('ros2', 'topic', 'hz', '--window', 20, f'{bench.namespace}/cmd_vel')
    until(lambda: any(9.5 < float(rate) < 10.5 for rate in re.findall(r'average rate: ([\d.]+)', hz.output)), lambda: hz.output)


def test_topic_info_shows_the_node_its_qos_and_the_type_hash_that_rosidl_computed(vehicle):
    expected = ['Publisher count: 1', 'Node name: tracked_vehicle', 'Reliability: RELIABLE']
    description = Path(get_package_share_directory('sets_msgs'), 'msg/Status.json')
    if description.exists():
        expected.append(f"Topic type hash: {json.loads(description.read_text())['type_hashes'][0]['hash_string']}")
    ros2('topic', 'info', '-v', f'{vehicle}/status', expect=expected)


def test_topic_pub_drives_the_vehicle_with_stamped_twists_and_it_stops_when_they_end(bench, transport):
    bench.start_node(transport, '-p', 'teleop.stamped:=true', '-p', 'cmd_vel.stamped:=true', '-r', 'cmd_vel_teleop:=keys')
    commands = bench.listen('cmd_vel', TwistStamped)
    bench.feed()
    keys = bench.start(
        'ros2', 'topic', 'pub', '-r', 10, f'{bench.namespace}/keys', 'geometry_msgs/TwistStamped', '{twist: {linear: {x: -0.3}}}')
    until(lambda: commands and commands[-1].twist.linear.x < -0.2)
    keys.close()
    until(lambda: commands[-1].twist.linear.x == 0)


def test_names_are_remapped_once(bench, transport):
    bench.start_node(transport, '-r', '__node:=pilot', '-r', 'cmd_vel:=wheels', '-r', 'wheels:=wrong', '-r', '~/status:=health')
    commands, statuses = bench.listen('wheels', Twist), bench.listen('health', Status)
    bench.feed()
    until(lambda: is_moving(commands) and statuses)
    ros2('node', 'info', f'{bench.namespace}/pilot', expect=f'{bench.namespace}/pilot/plan')


@pytest.mark.parametrize('remap', ['cmd_vel_teleop:=cmd_vel', 'cmd_vel:=cmd_vel_teleop'])
def test_a_remap_that_feeds_the_node_its_own_commands_is_refused(bench, transport, remap):
    settings = ['-r', f'__ns:={bench.namespace}', '-r', remap, '-p', f'transport:={transport}']
    node = bench.start('ros2', 'run', 'sets_planner', 'tracked_vehicle_node', '--ros-args', *settings)
    assert node.wait() == 2
    assert 'loop' in node.output and f"{bench.namespace}/{remap.split(':=')[1]}" in node.output and 'ready' not in node.output


def test_qos_override_parameters(bench, transport):
    topic = f'{bench.namespace}/cmd_vel'
    prefix = f'qos_overrides.{topic}.publisher'
    bench.start_node(transport, '-p', f'{prefix}.reliability:=best_effort', '-p', f'{prefix}.depth:=3')
    ros2('topic', 'info', '-v', topic, expect=['Reliability: BEST_EFFORT', 'KEEP_LAST (3)'])


def test_a_map_in_another_frame_needs_both_tf_topics(bench, transport):
    def link(parent, child):
        transform = TransformStamped(child_frame_id=child)
        transform.header.frame_id, transform.header.stamp = parent, bench.node.get_clock().now().to_msg()
        return TFMessage(transforms=[transform])

    bench.start_node(transport)
    commands, statuses = bench.listen('cmd_vel', Twist), bench.listen('tracked_vehicle/status', Status)
    bench.feed().inputs['hazard_map'].header.frame_id = 'survey'
    until(lambda: statuses and 'survey' in statuses[-1].reason)

    static = bench.node.create_publisher(TFMessage, '/tf_static', QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL))
    static.publish(link('survey', 'earth'))
    more(statuses, 10)
    assert not is_moving(commands)

    moving = bench.node.create_publisher(TFMessage, '/tf', 10)
    bench.node.create_timer(0.05, lambda: moving.publish(link('earth', 'map')))
    until(lambda: is_moving(commands), lambda: statuses[-1].reason)


def test_sim_time_comes_from_the_clock_topic(bench, transport):
    bench.start_node(transport, '-p', 'use_sim_time:=true')
    statuses, clock = bench.listen('tracked_vehicle/status', Status), bench.node.create_publisher(Clock, '/clock', 10)
    until(lambda: statuses and '/clock' in statuses[-1].reason)

    now = Clock()
    now.clock.sec = 1234
    until(lambda: clock.publish(now) or statuses[-1].header.stamp.sec == 1234)


def test_rosout_and_diagnostics(bench, transport):
    bench.start_node(transport)
    name = f'{bench.namespace}/tracked_vehicle'
    log = bench.start('ros2', 'topic', 'echo', '--no-daemon', '--qos-durability', 'transient_local', '--qos-reliability', 'reliable',
                      '/rosout', 'rcl_interfaces/msg/Log')
    log.wait_for(f"name: {name[1:].replace('/', '.')}")

    heard = bench.listen('/diagnostics', DiagnosticArray)

    def newest():
        return [status for array in heard for status in array.status if status.hardware_id == name][-1:]

    until(lambda: any(status.level != DiagnosticStatus.OK and f'{bench.namespace}/odom' in status.message for status in newest()), newest)
    bench.feed()
    until(lambda: any(status.level == DiagnosticStatus.OK for status in newest()), newest)
