"""The wiring that docs/ros2.md shows, against stand-ins that have the topics, types and QoS of the real packages."""

import math
import sys

import pytest
from geometry_msgs.msg import TransformStamped, TwistStamped
from lifecycle_msgs.msg import TransitionEvent
from nav_msgs.msg import OccupancyGrid, Odometry
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from rclpy.time import Time
from tf2_msgs.msg import TFMessage
from trajectory_msgs.msg import MultiDOFJointTrajectory

from feed_robot import odometry, open_ground
from harness import CHECKOUT, more, ros2, save_from_docs, until


def seconds(time):
    return time.sec + 1e-9 * time.nanosec


def test_the_documented_rover_drives_a_diff_drive_controller(bench, transport):
    save_from_docs('rover.yaml', bench.folder)
    launch_file = save_from_docs('rover.launch.xml', bench.folder)
    launch = bench.start('ros2', 'launch', launch_file, f'namespace:={bench.namespace}', f'transport:={transport}')
    node, ages = bench.node, []
    commands = bench.listen('diff_drive_controller/cmd_vel', TwistStamped)
    node.create_subscription(
        TwistStamped, 'diff_drive_controller/cmd_vel',
        lambda command: ages.append((node.get_clock().now() - Time.from_msg(command.header.stamp)).nanoseconds / 1e9), 10)

    grid, state, link = open_ground(), odometry(1.0, 2.0), TransformStamped(child_frame_id='odom')
    grid.header.frame_id, state.header.frame_id, link.header.frame_id = 'map', 'odom', 'map'
    node.create_publisher(OccupancyGrid, 'map', QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)).publish(grid)
    states, links = node.create_publisher(Odometry, 'diff_drive_controller/odom', 1), node.create_publisher(TFMessage, 'tf', 10)

    def publish():
        state.header.stamp = link.header.stamp = node.get_clock().now().to_msg()
        states.publish(state)
        links.publish(TFMessage(transforms=[link]))

    node.create_timer(0.05, publish)
    topic = f'{bench.namespace}/cmd_vel_teleop'
    bench.start('ros2', 'topic', 'pub', '-r', 10, topic, 'geometry_msgs/TwistStamped', '{twist: {linear: {x: 0.9}}}')

    # rover.yaml limits the speed. The controller drops a command that is half a second old.
    until(lambda: commands and 0.4 < commands[-1].twist.linear.x <= 0.5 and ages and 0 <= ages[-1] < 0.5, lambda: launch.output)


def test_the_relay_streams_the_trajectory_to_mavros_and_falls_silent_after_the_last_one(bench):
    messages = pytest.importorskip('mavros_msgs.msg', reason='mavros_msgs is not installed')
    setpoints = bench.listen('mavros/setpoint_raw/local', messages.PositionTarget, qos_profile_sensor_data)
    trajectories = bench.listen('quadrotor/trajectory', MultiDOFJointTrajectory)
    relay = bench.start(sys.executable, CHECKOUT / 'examples/mavros_relay.py', '--ros-args', '-r', f'__ns:={bench.namespace}')
    until(lambda: bench.node.count_subscribers(f'{bench.namespace}/quadrotor/trajectory') == 2)
    planner = bench.start_node('dds', robot='quadrotor')
    bench.feed('quadrotor')

    def speed(setpoint):
        return math.hypot(setpoint.velocity.x, setpoint.velocity.y, setpoint.velocity.z)

    def is_on(trajectory, setpoint):
        time = seconds(setpoint.header.stamp) - seconds(trajectory.header.stamp)
        point = min(trajectory.points, key=lambda point: abs(seconds(point.time_from_start) - time))
        planned, sent = point.transforms[0].translation, setpoint.position
        # The nearest point is at most half a step of 0.05 s away.
        return time >= 0 and math.dist((planned.x, planned.y, planned.z), (sent.x, sent.y, sent.z)) < 0.025 * speed(setpoint) + 0.005

    until(lambda: any(speed(setpoint) > 0.3 for setpoint in setpoints), lambda: relay.output)
    planner.close()
    ticks = []
    bench.node.create_timer(0.1, lambda: ticks.append(len(setpoints)))
    until(lambda: len(set(more(ticks, 10))) == 1)

    assert relay.popen.poll() is None
    assert all(any(is_on(trajectory, setpoint) for trajectory in trajectories) for setpoint in setpoints)
    last = trajectories[-1]
    assert seconds(setpoints[-1].header.stamp) < seconds(last.header.stamp) + seconds(last.points[-1].time_from_start)


def test_the_relay_refuses_a_trajectory_in_another_frame_than_mavross(bench):
    messages = pytest.importorskip('mavros_msgs.msg', reason='mavros_msgs is not installed')
    setpoints = bench.listen('mavros/setpoint_raw/local', messages.PositionTarget, qos_profile_sensor_data)
    relay = bench.start(sys.executable, CHECKOUT / 'examples/mavros_relay.py', '--ros-args', '-r', f'__ns:={bench.namespace}')
    bench.start_node('dds', '-p', 'frames.plan:=room', robot='quadrotor')
    link = TransformStamped(child_frame_id='map')
    link.header.frame_id = 'room'
    latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    bench.node.create_publisher(TFMessage, '/tf_static', latched).publish(TFMessage(transforms=[link]))
    bench.feed('quadrotor')
    relay.wait_for("refused a trajectory in the frame 'room'")
    assert not setpoints

    state, states = odometry(0.0, 0.0), bench.node.create_publisher(Odometry, 'mavros/local_position/odom', qos_profile_sensor_data)
    state.header.frame_id = 'room'
    bench.node.create_timer(0.1, lambda: states.publish(state))
    assert until(lambda: setpoints, lambda: relay.output)[0].header.frame_id == 'room'


def test_a_launch_file_of_ones_own_gives_parameters_and_manages_the_node(bench, transport):
    file = bench.folder / 'own.launch.py'
    file.write_text(f'''
from launch import LaunchDescription
from launch.actions import EmitEvent, RegisterEventHandler
from launch.events import matches_action
from launch_ros.actions import LifecycleNode, SetParameter
from launch_ros.event_handlers import OnStateTransition
from launch_ros.events.lifecycle import ChangeState

def generate_launch_description():
    values = {{'autostart': False, 'transport': '{transport}', 'frames.plan': '', 'planner': {{'mode_scales': [0.75, 1e-05]}}}}
    node = LifecycleNode(
        package='sets_planner', executable='tracked_vehicle_node', name='pilot', namespace='{bench.namespace}', parameters=[values])
    configure, activate = (EmitEvent(event=ChangeState(lifecycle_node_matcher=matches_action(node), transition_id=id)) for id in (1, 3))
    configured = OnStateTransition(target_lifecycle_node=node, start_state='configuring', goal_state='inactive', entities=[activate])
    return LaunchDescription([SetParameter('planner.horizon', 12), RegisterEventHandler(configured), node, configure])
''')
    events = bench.listen('pilot/transition_event', TransitionEvent)
    launch = bench.start('ros2', 'launch', file)
    ros2('lifecycle', 'get', f'{bench.namespace}/pilot', expect='active [3]')
    until(lambda: events and events[-1].goal_state.label == 'active', lambda: launch.output)
    ros2('param', 'get', f'{bench.namespace}/pilot', 'planner.mode_scales', expect='[0.75, 1e-05]')
    ros2('param', 'get', f'{bench.namespace}/pilot', 'planner.horizon', expect='is: 12')
