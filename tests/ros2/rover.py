"""A base with a lidar in a room, simulated in rclpy on a clock of its own."""

import math
from dataclasses import dataclass, field
from typing import Any

from geometry_msgs.msg import Quaternion, TransformStamped, Twist, Vector3
from nav_msgs.msg import Odometry
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan
from sets_msgs.msg import Status
from tf2_msgs.msg import TFMessage

from feed_robot import odometry

LIDAR_AHEAD, LIDAR_YAW, BEAMS = 0.1, math.pi, 360
STEP, STEPS_A_SCAN, LAG = 0.025, 4, 0.15
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def heading(yaw: float) -> Quaternion:
    return Quaternion(z=math.sin(yaw / 2), w=math.cos(yaw / 2))


@dataclass
class Room:
    """Four walls in the frame `odom`. Its mats (x, y and radius) must be kept off too, but lie below the lidar's plane."""

    back: float
    front: float
    side: float
    mats: list[tuple[float, float, float]] = field(default_factory=list)

    def range_to_wall(self, x: float, y: float, angle: float) -> float:
        axes = [(x, math.cos(angle), self.back, self.front), (y, math.sin(angle), -self.side, self.side)]
        return min(((high if along > 0 else low) - at) / along for at, along, low, high in axes if along != 0)

    def gap(self, x: float, y: float) -> float:
        mats = (math.hypot(x - mat_x, y - mat_y) - radius for mat_x, mat_y, radius in self.mats)
        return min(x - self.back, self.front - x, self.side - abs(y), *mats)


class Rover:
    """Its driver, if it has a speed, pushes straight ahead. Its clock waits for the node's beats, so a loaded machine only slows it."""

    def __init__(self, bench: Any, room: Room, outline: list[list[float]], speed: float | None = None, scan_topic: str = 'scan') -> None:
        node, self.room, self.outline, self.speed = bench.node, room, outline, speed
        self.steps, self.x, self.y, self.yaw, self.v, self.omega = 1000, 0.0, 0.0, 0.0, 0.0, 0.0
        self.least_gap, self.steps_at_rest, self.is_scanning = math.inf, 0, True
        self.commands, self.statuses = bench.listen('cmd_vel', Twist), bench.listen('tracked_vehicle/status', Status)
        self.clock, self.states = node.create_publisher(Clock, '/clock', 10), node.create_publisher(Odometry, 'odom', 10)
        self.driver = node.create_publisher(Twist, 'cmd_vel_teleop', 10)
        self.scans = node.create_publisher(LaserScan, scan_topic, qos_profile_sensor_data)
        self.mounts = node.create_publisher(TFMessage, 'tf_static', LATCHED)
        node.create_timer(STEP, self.step)

    def __str__(self) -> str:
        return f'at {self.x:.2f}, {self.y:.2f}, {self.yaw:.2f}, least gap {self.least_gap:.2f}: {self.reason}'

    @property
    def reason(self) -> str:
        return str(self.statuses[-1].reason) if self.statuses else ''

    @property
    def now(self) -> Any:
        return Time(nanoseconds=self.steps * round(STEP * 1e9)).to_msg()

    @property
    def seconds_at_rest(self) -> float:
        return self.steps_at_rest * STEP

    def mount_lidar(self) -> None:
        link = TransformStamped(child_frame_id='laser')
        link.header.frame_id, link.transform.translation.x, link.transform.rotation = 'base_link', LIDAR_AHEAD, heading(LIDAR_YAW)
        self.mounts.publish(TFMessage(transforms=[link]))

    def corners(self) -> list[tuple[float, float]]:
        cos, sin = math.cos(self.yaw), math.sin(self.yaw)
        return [(self.x + cos * ahead - sin * left, self.y + sin * ahead + cos * left) for ahead, left in self.outline]

    def step(self) -> None:
        beat = Time.from_msg(self.statuses[-1].header.stamp).nanoseconds / 1e9 if self.statuses else 0
        moves = self.steps * STEP < beat + 0.2
        if moves:
            self.move(self.commands[-1] if self.commands else Twist())
        self.clock.publish(Clock(clock=self.now))
        if moves:
            self.sense()

    def move(self, command: Twist) -> None:
        self.steps += 1
        self.v += (command.linear.x - self.v) * STEP / LAG
        self.omega += (command.angular.z - self.omega) * STEP / LAG
        self.x += self.v * math.cos(self.yaw) * STEP
        self.y += self.v * math.sin(self.yaw) * STEP
        self.yaw += self.omega * STEP
        self.least_gap = min(self.least_gap, *(self.room.gap(x, y) for x, y in self.corners()))
        self.steps_at_rest = self.steps_at_rest + 1 if abs(self.v) < 0.02 else 0

    def sense(self) -> None:
        state = odometry(self.x, self.y, speed=self.v)
        state.header.frame_id, state.header.stamp = 'odom', self.now
        state.pose.pose.orientation, state.twist.twist.angular.z = heading(self.yaw), self.omega
        self.states.publish(state)
        if self.speed is not None:
            self.driver.publish(Twist(linear=Vector3(x=self.speed)))
        if self.is_scanning and self.steps % STEPS_A_SCAN == 0:
            turn = math.tau / BEAMS
            scan = LaserScan(angle_min=-math.pi, angle_max=math.pi - turn, angle_increment=turn, range_min=0.1, range_max=8.0)
            scan.header.frame_id, scan.header.stamp = 'laser', self.now
            x, y = self.x + LIDAR_AHEAD * math.cos(self.yaw), self.y + LIDAR_AHEAD * math.sin(self.yaw)
            scan.ranges = [self.room.range_to_wall(x, y, self.yaw + LIDAR_YAW - math.pi + beam * turn) for beam in range(BEAMS)]
            self.scans.publish(scan)
