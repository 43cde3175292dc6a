"""Runs a relay against stand-ins for ROS 2, and prints what it does each second: the x that it sends, or its error.

    run_relay.py RELAY.py MAVROS_FRAME TRAJECTORY_FRAME...

Trajectory number k starts at k seconds, holds x = k for ten, and is in the k-th frame. With a MAVROS_FRAME of "-" MAVROS is not heard.
"""

import runpy
import sys
from types import SimpleNamespace as Message
from unittest.mock import MagicMock


def time(seconds):
    return Message(sec=seconds, nanosec=0)


def vector(x=0.0):
    return Message(x=x, y=0.0, z=0.0)


def trajectory(start, frame):
    motion = [Message(linear=vector())]
    pose = [Message(translation=vector(start), rotation=Message(x=0.0, y=0.0, z=0.0, w=1.0))]
    points = [Message(time_from_start=time(t), transforms=pose, velocities=motion, accelerations=motion) for t in (0, 10)]
    return Message(header=Message(stamp=time(start), frame_id=frame), points=points)


class PositionTarget(Message):
    FRAME_LOCAL_NED = 1
    IGNORE_YAW_RATE = 2048

    def __init__(self, **fields):
        super().__init__(header=Message(), position=vector(), velocity=vector(), **fields)


class Node:
    def __init__(self, name):
        self.callbacks = {}
        self.second = 0

    def create_publisher(self, *_):
        return Message(publish=lambda target: print(f'x={target.position.x:g} in {target.header.frame_id}'))

    def create_subscription(self, _, topic, callback, qos):
        self.callbacks[topic] = callback

    def create_timer(self, _, callback):
        self.tick = callback

    def get_clock(self):
        return Message(now=lambda: Message(to_msg=lambda: time(self.second)))

    def get_logger(self):
        return Message(error=lambda text, **_: print(text))


def spin(node):
    if sys.argv[2] != '-':
        node.callbacks['mavros/local_position/odom'](Message(header=Message(frame_id=sys.argv[2])))
    for node.second, frame in enumerate(sys.argv[3:]):
        node.callbacks['quadrotor/trajectory'](trajectory(node.second, frame))
        node.tick()


ros = MagicMock(Node=Node, PositionTarget=PositionTarget, MultiDOFJointTrajectory=Message, ExternalShutdownException=SystemExit, spin=spin)
for module in ['rclpy', 'rclpy.executors', 'rclpy.node', 'rclpy.qos', 'mavros_msgs.msg', 'nav_msgs.msg', 'trajectory_msgs.msg']:
    sys.modules[module] = ros
runpy.run_path(sys.argv[1], run_name='__main__')
