#!/usr/bin/env python3
"""Turns the quadrotor planner's trajectories into the stream of setpoints that MAVROS and an autopilot expect.

It never arms the vehicle or changes its mode. When the last trajectory has run out it falls silent, and the autopilot's failsafe acts.
It is silent too while a trajectory is in another frame than MAVROS's local one, since MAVROS ignores a setpoint's frame.

    mavros_relay.py [--ros-args ...]
"""

import math
from typing import Any

import rclpy
from mavros_msgs.msg import PositionTarget
from nav_msgs.msg import Odometry
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from rclpy.qos import qos_profile_sensor_data
from trajectory_msgs.msg import MultiDOFJointTrajectory

PERIOD = 0.02


def seconds(time: Any) -> float:
    return float(time.sec + 1e-9 * time.nanosec)


def setpoint_at(trajectory: MultiDOFJointTrajectory, now: float) -> PositionTarget | None:
    """The trajectory between the two points round this time, or None past its end."""
    time = now - seconds(trajectory.header.stamp)
    for before, after in zip(trajectory.points, trajectory.points[1:]):
        start, end = seconds(before.time_from_start), seconds(after.time_from_start)
        if time < end:
            return between(before, after, (time - start) / (end - start))
    return None


def between(before: Any, after: Any, share: float) -> PositionTarget:
    # MAVROS takes this frame's values in ENU, and converts them.
    target = PositionTarget(coordinate_frame=PositionTarget.FRAME_LOCAL_NED, type_mask=PositionTarget.IGNORE_YAW_RATE)
    for result, first, second in [
        (target.position, before.transforms[0].translation, after.transforms[0].translation),
        (target.velocity, before.velocities[0].linear, after.velocities[0].linear),
    ]:
        for axis in 'xyz':
            setattr(result, axis, (1 - share) * getattr(first, axis) + share * getattr(second, axis))
    target.acceleration_or_force = before.accelerations[0].linear
    q = before.transforms[0].rotation
    target.yaw = math.atan2(2 * (q.w * q.z + q.x * q.y), 1 - 2 * (q.y * q.y + q.z * q.z))
    return target


class Relay(Node):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__('mavros_relay')
        self.trajectories: list[MultiDOFJointTrajectory] = []
        self.frame = 'map'  # MAVROS's default, until its odometry says otherwise
        self.setpoints = self.create_publisher(PositionTarget, 'mavros/setpoint_raw/local', 1)
        self.create_subscription(MultiDOFJointTrajectory, 'quadrotor/trajectory', self.receive, 10)
        self.create_subscription(Odometry, 'mavros/local_position/odom', self.note_frame, qos_profile_sensor_data)
        self.create_timer(PERIOD, self.send)

    def note_frame(self, odometry: Odometry) -> None:
        self.frame = odometry.header.frame_id.lstrip('/')

    def receive(self, trajectory: MultiDOFJointTrajectory) -> None:
        """A trajectory starts a little after it arrives, and replaces from then on all that came before it."""
        start = seconds(trajectory.header.stamp)
        self.trajectories = [earlier for earlier in self.trajectories if seconds(earlier.header.stamp) < start] + [trajectory]

    def send(self) -> None:
        stamp = self.get_clock().now().to_msg()
        begun = sum(seconds(trajectory.header.stamp) <= seconds(stamp) for trajectory in self.trajectories)
        if begun > 0:
            del self.trajectories[:begun - 1]
            frame = self.trajectories[0].header.frame_id.lstrip('/')
            if frame not in ('', self.frame):
                self.get_logger().error(f"refused a trajectory in the frame {frame!r}: MAVROS's local frame is {self.frame!r}; "
                                        "set the planner's frames.plan to that", throttle_duration_sec=1.0)
            elif target := setpoint_at(self.trajectories[0], seconds(stamp)):
                target.header.stamp = stamp
                target.header.frame_id = self.frame
                self.setpoints.publish(target)


def main() -> None:
    rclpy.init()
    try:
        rclpy.spin(Relay())
    except (KeyboardInterrupt, ExternalShutdownException):
        pass


if __name__ == '__main__':
    main()
