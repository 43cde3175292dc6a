"""The tracked vehicle in closed loop with an rclpy robot that has a lidar and no map, and the footprint that it keeps off the walls."""

import math

import pytest
import yaml
from geometry_msgs.msg import Quaternion, TransformStamped, Twist, Vector3
from nav_msgs.msg import Odometry
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan
from sets_msgs.msg import Status
from tf2_msgs.msg import TFMessage

from feed_robot import odometry
from harness import ros2, save_from_docs, until

# A dead end. The wall behind is the farther, so a node that took the lidar to face forward would drive into the one ahead.
BACK, FRONT, SIDE = -3.0, 1.5, 0.6
LIDAR_AHEAD, LIDAR_YAW, BEAMS = 0.1, math.pi, 360
STEP, STEPS_A_SCAN, SPEED, LAG = 0.025, 4, 0.3, 0.15

RECTANGLE = [[0.21, 0.165], [-0.21, 0.165], [-0.21, -0.165], [0.21, -0.165]]
# Its nose is in the wall wherever RECTANGLE counts as having arrived.
LONG_NOSE = [[0.6, 0.0], [0.3, 0.2], [-0.2, 0.2], [-0.2, -0.2], [0.3, -0.2]]
NEAR = 0.3
FORMS = {'flat': sum(LONG_NOSE, []), 'nav2': str(LONG_NOSE)}


def heading(yaw):
    return Quaternion(z=math.sin(yaw / 2), w=math.cos(yaw / 2))


def range_to_wall(x, y, angle):
    axes = [(x, math.cos(angle), BACK, FRONT), (y, math.sin(angle), -SIDE, SIDE)]
    return min(((high if along > 0 else low) - at) / along for at, along, low, high in axes if along != 0)


class Rover:
    """A base whose driver pushes straight ahead. Its clock waits for the node's beats, so a loaded machine only slows it."""

    def __init__(self, bench, outline, scan_topic='scan'):
        node, self.outline = bench.node, outline
        self.steps, self.x, self.y, self.yaw, self.v, self.omega = 1000, 0.0, 0.0, 0.0, 0.0, 0.0
        self.least_gap, self.steps_at_rest, self.is_scanning = math.inf, 0, True
        self.commands, self.statuses = bench.listen('cmd_vel', Twist), bench.listen('tracked_vehicle/status', Status)
        self.clock, self.states = node.create_publisher(Clock, '/clock', 10), node.create_publisher(Odometry, 'odom', 10)
        self.driver = node.create_publisher(Twist, 'cmd_vel_teleop', 10)
        self.scans = node.create_publisher(LaserScan, scan_topic, qos_profile_sensor_data)
        self.mounts = node.create_publisher(TFMessage, 'tf_static', QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL))
        node.create_timer(STEP, self.step)

    def __str__(self):
        return f'at {self.x:.2f}, {self.y:.2f}, {self.yaw:.2f}, least gap {self.least_gap:.2f}: {self.reason}'

    @property
    def reason(self):
        return self.statuses[-1].reason if self.statuses else ''

    def mount_lidar(self):
        link = TransformStamped(child_frame_id='laser')
        link.header.frame_id, link.transform.translation.x, link.transform.rotation = 'base_link', LIDAR_AHEAD, heading(LIDAR_YAW)
        self.mounts.publish(TFMessage(transforms=[link]))

    def corners(self):
        cos, sin = math.cos(self.yaw), math.sin(self.yaw)
        return [(self.x + cos * ahead - sin * left, self.y + sin * ahead + cos * left) for ahead, left in self.outline]

    def step(self):
        beat = Time.from_msg(self.statuses[-1].header.stamp).nanoseconds / 1e9 if self.statuses else 0
        moves = self.steps * STEP < beat + 0.2
        if moves:
            self.move(self.commands[-1] if self.commands else Twist())
        now = Time(nanoseconds=self.steps * round(STEP * 1e9)).to_msg()
        self.clock.publish(Clock(clock=now))
        if moves:
            self.sense(now)

    def move(self, command):
        self.steps += 1
        self.v += (command.linear.x - self.v) * STEP / LAG
        self.omega += (command.angular.z - self.omega) * STEP / LAG
        self.x += self.v * math.cos(self.yaw) * STEP
        self.y += self.v * math.sin(self.yaw) * STEP
        self.yaw += self.omega * STEP
        self.least_gap = min(self.least_gap, *(min(x - BACK, FRONT - x, SIDE - abs(y)) for x, y in self.corners()))
        self.steps_at_rest = self.steps_at_rest + 1 if abs(self.v) < 0.02 else 0

    def sense(self, now):
        state = odometry(self.x, self.y, speed=self.v)
        state.header.frame_id, state.header.stamp = 'odom', now
        state.pose.pose.orientation, state.twist.twist.angular.z = heading(self.yaw), self.omega
        self.states.publish(state)
        self.driver.publish(Twist(linear=Vector3(x=SPEED)))
        if self.is_scanning and self.steps % STEPS_A_SCAN == 0:
            turn = math.tau / BEAMS
            scan = LaserScan(angle_min=-math.pi, angle_max=math.pi - turn, angle_increment=turn, range_min=0.1, range_max=8.0)
            scan.header.frame_id, scan.header.stamp = 'laser', now
            x, y = self.x + LIDAR_AHEAD * math.cos(self.yaw), self.y + LIDAR_AHEAD * math.sin(self.yaw)
            scan.ranges = [range_to_wall(x, y, self.yaw + LIDAR_YAW - math.pi + beam * turn) for beam in range(BEAMS)]
            self.scans.publish(scan)

    def assert_stops_at_the_wall(self):
        def has_arrived():
            return FRONT - max(x for x, _ in self.corners()) < NEAR and self.steps_at_rest * STEP > 2

        until(lambda: has_arrived() or self.least_gap <= 0, lambda: self)
        assert self.least_gap > 0, str(self)


def launch_arguments(bench, transport, parameters):
    file = bench.folder / 'parameters.yaml'
    file.write_text(yaml.safe_dump({'/**': {'ros__parameters': {'hazards.sources': ['scan'], **parameters}}}))
    return f'namespace:={bench.namespace}', f'transport:={transport}', f'params_file:={file}', 'use_sim_time:=true'


def test_a_best_effort_lidar_needs_its_transform_and_then_stops_the_vehicle_at_a_wall(bench, transport):
    bench.launch('tracked_vehicle', *launch_arguments(bench, transport, {})).wait_for('ready')
    rover = Rover(bench, RECTANGLE)
    until(lambda: 'laser' in rover.reason, lambda: rover)
    assert rover.x == 0

    rover.mount_lidar()
    rover.assert_stops_at_the_wall()


def test_the_vehicle_stops_when_its_scans_end(bench, transport):
    bench.launch('tracked_vehicle', *launch_arguments(bench, transport, {})).wait_for('ready')
    rover = Rover(bench, RECTANGLE)
    rover.mount_lidar()
    until(lambda: rover.v > SPEED / 2, lambda: rover)

    rover.is_scanning = False
    until(lambda: f'{bench.namespace}/scan' in rover.reason and rover.steps_at_rest * STEP > 2, lambda: rover)
    assert rover.statuses[-1].state == Status.STATE_STOPPING and rover.x < FRONT / 2


def test_the_documented_lidar_robot_keeps_nav2s_footprint_off_the_wall(bench, transport):
    parameters = yaml.safe_load(save_from_docs('lidar.yaml', bench.folder).read_text())['/**/tracked_vehicle']['ros__parameters']
    assert parameters['robot.footprint'] == FORMS['nav2']
    launch_file = save_from_docs('lidar.launch.xml', bench.folder)
    bench.start('ros2', 'launch', launch_file, f'namespace:={bench.namespace}', f'transport:={transport}', 'use_sim_time:=true')
    rover = Rover(bench, LONG_NOSE, scan_topic='front_lidar/scan')
    rover.mount_lidar()
    rover.assert_stops_at_the_wall()


def test_a_flat_footprint_in_a_parameter_file_is_kept_off_the_wall(bench, transport):
    bench.launch('tracked_vehicle', *launch_arguments(bench, transport, {'robot.footprint': FORMS['flat']})).wait_for('ready')
    rover = Rover(bench, LONG_NOSE)
    rover.mount_lidar()
    rover.assert_stops_at_the_wall()


@pytest.mark.parametrize('form', FORMS)
def test_a_footprint_from_ros2_param_is_kept_off_the_wall(bench, transport, form):
    bench.launch('tracked_vehicle', *launch_arguments(bench, transport, {})).wait_for('ready')
    vehicle = f'{bench.namespace}/tracked_vehicle'
    ros2('param', 'set', vehicle, 'robot.footprint', FORMS[form], expect='Set parameter successful')
    ros2('param', 'get', vehicle, 'robot.footprint', expect=str(FORMS['flat']))
    rover = Rover(bench, LONG_NOSE)
    rover.mount_lidar()
    rover.assert_stops_at_the_wall()
