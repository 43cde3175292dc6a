#!/usr/bin/env python3
"""Sends a tracked vehicle at (1, 2) on three errands with nav2_simple_commander, and prints how each ended.

    commander.py [--ros-args ...]
"""

import rclpy
from geometry_msgs.msg import PoseStamped
from nav2_simple_commander.robot_navigator import BasicNavigator
from nav_msgs.msg import Path


def place(x: float, y: float) -> PoseStamped:
    pose = PoseStamped()
    pose.header.frame_id, pose.pose.position.x, pose.pose.position.y = 'map', x, y
    return pose


def finish(navigator: BasicNavigator, name: str, cancels: bool = False) -> None:
    navigator.feedback = None
    while not navigator.isTaskComplete():
        if cancels and navigator.getFeedback():
            navigator.cancelTask()
            cancels = False
    print(f"{name}: {navigator.getResult().name}, {'with' if navigator.getFeedback() else 'without'} feedback")


def main() -> None:
    rclpy.init()
    navigator = BasicNavigator()
    navigator.waitUntilNav2Active(navigator='tracked_vehicle', localizer='robot_localization')

    navigator.goToPose(place(2.0, 2.0))
    finish(navigator, 'goToPose')

    poses = [place(2.0 + 0.05 * step, 2.0) for step in range(31)]
    navigator.followPath(Path(header=poses[0].header, poses=poses))
    finish(navigator, 'followPath')

    navigator.goToPose(place(-4.0, 4.0))
    finish(navigator, 'cancelTask', cancels=True)
    rclpy.shutdown()


if __name__ == '__main__':
    main()
