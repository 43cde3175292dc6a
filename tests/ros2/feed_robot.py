#!/usr/bin/env python3
"""Feeds a robot's planner node from rclpy, and prints the first plan that a search finds. It uses nothing of SETS but sets_msgs.

    feed_robot.py ROBOT [--ros-args ...]
"""

import sys
from collections.abc import Collection
from typing import Any

import rclpy
from geometry_msgs.msg import Point, Twist
from nav_msgs.msg import OccupancyGrid, Odometry
from rclpy.node import Node
from sets_msgs.msg import Adaptation, Obstacle, ObstacleArray, Plan, TargetArray, WindColumn, WindColumnArray


def odometry(x: float, y: float, z: float = 0.0, speed: float = 0.0) -> Odometry:
    message = Odometry(child_frame_id='base_link')
    message.pose.pose.position = Point(x=x, y=y, z=z)
    message.twist.twist.linear.x = speed
    return message


def open_ground() -> OccupancyGrid:
    grid = OccupancyGrid(data=[0] * 100 * 100)
    grid.info.width, grid.info.height, grid.info.resolution = 100, 100, 0.1
    grid.info.origin.position = Point(x=-5.0, y=-5.0)
    return grid


def inputs_of(robot: str) -> dict[str, Any]:
    forward = Twist()
    forward.linear.x = 0.5
    scenes: dict[str, dict[str, Any]] = {
        'tracked_vehicle': {
            'odom': odometry(1.0, 2.0),
            'hazard_map': open_ground(),
            'cmd_vel_teleop': forward,
            'adaptation': Adaptation(names=['a1'], values=[-0.1]),
        },
        'quadrotor': {
            'odom': odometry(0.5, 0.25, 2.7),
            'targets': TargetArray(positions=[Point(x=-0.5, y=0.5, z=2.7)]),
            'obstacles': ObstacleArray(obstacles=[Obstacle(position=Point(x=0.5, y=-0.75, z=2.7), radius=0.2)]),
            'wind': WindColumnArray(columns=[WindColumn(x=-1.0, y=-1.0, radius=0.3, speed=1.0)]),
        },
        'spacecraft': {
            'craft0/odom': odometry(0.0, 2.0),
            'craft1/odom': odometry(2.0, 2.0),
            'target/odom': odometry(1.0, 0.5),
        },
        'glider': {
            'odom': odometry(50.0, 25.0, 400.0, speed=30.0),
            'targets': TargetArray(positions=[Point(x=300.0, y=100.0, z=250.0)]),
            'wind': WindColumnArray(columns=[WindColumn(x=-200.0, y=0.0, radius=150.0, speed=5.0)]),
        },
    }
    return scenes[robot]


class Feeder(Node):  # type: ignore[misc]
    """Publishes a robot's inputs ten times a second, and keeps the plans that come back."""

    def __init__(self, robot: str, without: Collection[str] = (), **options: Any) -> None:
        super().__init__('feeder', **options)
        self.inputs = {topic: message for topic, message in inputs_of(robot).items() if topic not in without}
        self.plans: list[Plan] = []
        self.outlets = {topic: self.create_publisher(type(message), topic, 10) for topic, message in self.inputs.items()}
        self.create_subscription(Plan, f'{robot}/plan', self.plans.append, 10)
        self.create_timer(0.1, self.publish)

    def publish(self) -> None:
        for topic, message in self.inputs.items():
            if hasattr(message, 'header'):
                message.header.stamp = self.get_clock().now().to_msg()
                message.header.frame_id = message.header.frame_id or 'map'
            self.outlets[topic].publish(message)


def main() -> None:
    rclpy.init()
    feeder = Feeder(sys.argv[1])
    while not (found := [plan for plan in feeder.plans if plan.source == Plan.SOURCE_SEARCH]):
        rclpy.spin_once(feeder)

    plan, width = found[0], len(found[0].state_names)
    print('t', *plan.state_names, sep=',')
    for row in range(len(plan.states) // width):
        print(row * plan.step, *plan.states[row * width:(row + 1) * width], sep=',')
    rclpy.shutdown()


if __name__ == '__main__':
    main()
