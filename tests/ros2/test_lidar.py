"""The tracked vehicle in closed loop with an rclpy robot that has a lidar and no map, and the footprint that it keeps off the walls."""

import pytest
import yaml
from sets_msgs.msg import Status

from harness import ros2, save_from_docs, until
from rover import Room, Rover

# The wall behind is the farther, so a node that took the lidar to face forward would drive into the one ahead.
DEAD_END = Room(back=-3.0, front=1.5, side=0.6)
SPEED = 0.3

RECTANGLE = [[0.21, 0.165], [-0.21, 0.165], [-0.21, -0.165], [0.21, -0.165]]
# Its nose is in the wall wherever RECTANGLE counts as having arrived.
LONG_NOSE = [[0.6, 0.0], [0.3, 0.2], [-0.2, 0.2], [-0.2, -0.2], [0.3, -0.2]]
NEAR = 0.3
FORMS = {'flat': sum(LONG_NOSE, []), 'nav2': str(LONG_NOSE)}


def assert_stops_at_the_wall(rover):
    def has_arrived():
        return DEAD_END.front - max(x for x, _ in rover.corners()) < NEAR and rover.seconds_at_rest > 2

    until(lambda: has_arrived() or rover.least_gap <= 0, lambda: rover)
    assert rover.least_gap > 0, str(rover)


def launch_arguments(bench, transport, parameters):
    file = bench.folder / 'parameters.yaml'
    file.write_text(yaml.safe_dump({'/**': {'ros__parameters': {'hazards.sources': ['scan'], **parameters}}}))
    return f'namespace:={bench.namespace}', f'transport:={transport}', f'params_file:={file}', 'use_sim_time:=true'


def test_a_best_effort_lidar_needs_its_transform_and_then_stops_the_vehicle_at_a_wall(bench, transport):
    bench.launch('tracked_vehicle', *launch_arguments(bench, transport, {})).wait_for('ready')
    rover = Rover(bench, DEAD_END, RECTANGLE, SPEED)
    until(lambda: 'laser' in rover.reason, lambda: rover)
    assert rover.x == 0

    rover.mount_lidar()
    assert_stops_at_the_wall(rover)


def test_the_vehicle_stops_when_its_scans_end(bench, transport):
    bench.launch('tracked_vehicle', *launch_arguments(bench, transport, {})).wait_for('ready')
    rover = Rover(bench, DEAD_END, RECTANGLE, SPEED)
    rover.mount_lidar()
    until(lambda: rover.v > SPEED / 2, lambda: rover)

    rover.is_scanning = False
    until(lambda: f'{bench.namespace}/scan' in rover.reason and rover.seconds_at_rest > 2, lambda: rover)
    assert rover.statuses[-1].state == Status.STATE_STOPPING and rover.x < DEAD_END.front / 2


def test_the_documented_lidar_robot_keeps_nav2s_footprint_off_the_wall(bench, transport):
    parameters = yaml.safe_load(save_from_docs('lidar.yaml', bench.folder).read_text())['/**/tracked_vehicle']['ros__parameters']
    assert parameters['robot.footprint'] == FORMS['nav2']
    launch_file = save_from_docs('lidar.launch.xml', bench.folder)
    bench.start('ros2', 'launch', launch_file, f'namespace:={bench.namespace}', f'transport:={transport}', 'use_sim_time:=true')
    rover = Rover(bench, DEAD_END, LONG_NOSE, SPEED, scan_topic='front_lidar/scan')
    rover.mount_lidar()
    assert_stops_at_the_wall(rover)


def test_a_flat_footprint_in_a_parameter_file_is_kept_off_the_wall(bench, transport):
    bench.launch('tracked_vehicle', *launch_arguments(bench, transport, {'robot.footprint': FORMS['flat']})).wait_for('ready')
    rover = Rover(bench, DEAD_END, LONG_NOSE, SPEED)
    rover.mount_lidar()
    assert_stops_at_the_wall(rover)


@pytest.mark.parametrize('form', FORMS)
def test_a_footprint_from_ros2_param_is_kept_off_the_wall(bench, transport, form):
    bench.launch('tracked_vehicle', *launch_arguments(bench, transport, {})).wait_for('ready')
    vehicle = f'{bench.namespace}/tracked_vehicle'
    ros2('param', 'set', vehicle, 'robot.footprint', FORMS[form], expect='Set parameter successful')
    ros2('param', 'get', vehicle, 'robot.footprint', expect=str(FORMS['flat']))
    rover = Rover(bench, DEAD_END, LONG_NOSE, SPEED)
    rover.mount_lidar()
    assert_stops_at_the_wall(rover)
