"""A live node fed from a recording, as `ros2 bag play --clock --loop` feeds it. The player is ours, so rosbag2 need not be installed."""

import struct
import subprocess
import time

from geometry_msgs.msg import Twist
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from rosidl_runtime_py.utilities import get_message
from sets_msgs.msg import Status

from harness import PREFIX, until

SCHEMA, CHANNEL, MESSAGE, CHUNK = 3, 4, 5, 6
INPUTS = {'/odom': QoSProfile(depth=10), '/cmd_vel_teleop': QoSProfile(depth=10),
          '/hazard_map': QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)}

# Nanoseconds between two messages on /clock: rosbag2's default is 40 Hz.
CLOCK_PERIOD = 25_000_000


def records(data):
    """Of MCAP with uncompressed chunks."""
    at = 0
    while at < len(data):
        kind, length = struct.unpack_from('<BQ', data, at)
        body, at = data[at + 9:at + 9 + length], at + 9 + length
        yield from records(body[40:]) if kind == CHUNK else [(kind, body)]


def text_at(body, at):
    return body[at + 4:at + 4 + struct.unpack_from('<I', body, at)[0]].decode()


def read_inputs(file):
    """The type of each input topic, and its messages as (time, topic, CDR)."""
    schemas, topics, types, messages = {}, {}, {}, []
    for kind, body in records(file.read_bytes()[8:-8]):
        if kind == SCHEMA:
            schemas[body[:2]] = text_at(body, 2)
        elif kind == CHANNEL and (topic := text_at(body, 4)) in INPUTS:
            topics[body[:2]], types[topic] = topic, get_message(schemas[body[2:4]])
        elif kind == MESSAGE and body[:2] in topics:
            messages.append((struct.unpack_from('<Q', body, 6)[0], topics[body[:2]], body[22:]))
    return types, messages


def test_a_node_plans_on_a_recording_and_again_when_it_loops(bench, transport):
    bag = bench.folder / 'bag'
    subprocess.run([PREFIX / 'lib/sets_planner/sets', 'sim', 'tracked_vehicle', '--record', bag, '-p', 'sim.duration:=5'])
    types, messages = read_inputs(next(bag.glob('*.mcap')))
    outlets = {topic: bench.node.create_publisher(kind, topic[1:], INPUTS[topic]) for topic, kind in types.items()}
    outlets['/clock'] = bench.node.create_publisher(Clock, 'clock', qos_profile_sensor_data)
    start, end = messages[0][0], messages[-1][0]
    ticks = [(now, '/clock', Clock(clock=Time(nanoseconds=now).to_msg())) for now in range(start, end, CLOCK_PERIOD)]

    commands, statuses = bench.listen('cmd_vel', Twist), bench.listen('tracked_vehicle/status', Status)
    bench.start_node(transport, '-p', 'use_sim_time:=true', '-r', '/clock:=clock')
    until(lambda: statuses and all(outlet.get_subscription_count() for outlet in outlets.values()))

    for _ in range(2):
        last, plans, sent = start, statuses[-1].plans, len(commands)
        for now, topic, message in sorted(messages + ticks, key=lambda entry: entry[0]):
            # It never hurries to catch up, so a loaded machine slows the clock and does not make it leap.
            time.sleep((now - last) / 1e9)
            last = now
            outlets[topic].publish(message)
        assert statuses[-1].plans > plans + 10, statuses[-1].reason
        assert any(command.linear.x > 0.1 for command in commands[sent + 10:])
        assert start <= Time.from_msg(statuses[-1].header.stamp).nanoseconds <= end
