"""The installed packages and their launch files."""

import math
import os
import re
import subprocess
import xml.etree.ElementTree as xml

import pytest
import yaml
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rclpy.qos import qos_profile_sensor_data
from sets_msgs.msg import Plan, Status

from harness import CHECKOUT, HAS_RCL, PREFIX, ROBOTS, has_package, is_moving, more, ros2, until


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_the_package_has_five_executables():
    assert set(output_of('ros2', 'pkg', 'executables', 'sets_planner').split()[1::2]) == {'sets', *(f'{robot}_node' for robot in ROBOTS)}


@pytest.mark.parametrize('package', ['sets_msgs', 'sets_planner'])
def test_a_package_has_the_version_of_the_program(package):
    version = xml.parse(CHECKOUT / 'ros2_ws/src' / package / 'package.xml').findtext('version')
    assert output_of('ros2', 'run', 'sets_planner', 'sets', '--version').strip() == version


@pytest.mark.parametrize('robot', ROBOTS)
def test_a_launch_file_lists_its_arguments(robot):
    listed = re.findall(r"^    '(\w+)':", output_of('ros2', 'launch', 'sets_planner', f'{robot}.launch.py', '--show-args'), re.MULTILINE)
    assert listed == ['params_file', 'namespace', 'use_sim_time', 'sim', 'rviz', 'log_level', 'transport']


@pytest.mark.parametrize('use_sim_time', ['false', 'true'])
def test_the_simulated_vehicle_drives_the_course(bench, link, use_sim_time):
    launch = bench.launch('tracked_vehicle', 'sim:=true', f'transport:={link}', f'use_sim_time:={use_sim_time}')
    assert launch.wait(600) == 0
    assert re.search(r'finished\W+(yes|true)', launch.output) and re.search(r'violations\W+0', launch.output)
    assert launch.output.count('process has finished cleanly') == 2


@pytest.mark.parametrize('robot', ROBOTS)
def test_each_robot_plans_for_its_simulator_and_publishes_what_its_rviz_layout_shows(bench, robot):
    statuses = bench.listen(f'{robot}/status', Status)
    file = bench.folder / 'sources.yaml'
    file.write_text('/**:\n  ros__parameters:\n    hazards.sources: [map, scan]\n')
    lidar = [f'params_file:={file}'] if robot == 'tracked_vehicle' else []
    launch = bench.launch(robot, 'sim:=true', f'namespace:={bench.namespace}', *lidar)
    until(lambda: any(status.state == Status.STATE_PLANNING for status in statuses), lambda: launch.output)

    layout = yaml.safe_load((PREFIX / f'share/sets_planner/config/rviz/{robot}.rviz').read_text())
    shown = [display['Topic']['Value'] for display in layout['Visualization Manager']['Displays'] if 'Topic' in display]
    assert f'{robot}/path' in shown

    # The bench has watched the graph from the start. On a loaded machine, a short flight is over before `ros2 topic list` has seen it.
    def missing():
        return {f'{bench.namespace}/{topic}' for topic in shown} - dict(bench.node.get_topic_names_and_types()).keys()

    until(lambda: not missing(), missing)


@pytest.mark.parametrize('robot', ['tracked_vehicle', 'quadrotor'])
def test_a_layouts_goal_tool_publishes_where_its_robot_listens(bench, robot):
    layout = yaml.safe_load((PREFIX / f'share/sets_planner/config/rviz/{robot}.rviz').read_text())
    tools = {tool['Class']: tool for tool in layout['Visualization Manager']['Tools']}
    topic = f"{bench.namespace}/{tools['rviz_default_plugins/SetGoal']['Topic']['Value']}"
    bench.launch(robot, f'namespace:={bench.namespace}')
    readers = until(lambda: bench.node.get_subscriptions_info_by_topic(topic), lambda: topic)
    assert readers[0].topic_type == 'geometry_msgs/msg/PoseStamped'


@pytest.mark.parametrize('node', ['/**', '/**/tracked_vehicle'])
def test_the_simulated_vehicle_reaches_a_goal_with_a_lidar_alone(bench, transport, node):
    file = bench.folder / 'goal.yaml'
    file.write_text(yaml.safe_dump({node: {'ros__parameters': {'hazards.sources': ['scan'], 'sim.goal': [9.0, 4.0]}}}))
    states = bench.listen('odom', Odometry, qos_profile_sensor_data)
    launch = bench.launch(
        'tracked_vehicle', 'sim:=true', 'use_sim_time:=true', f'namespace:={bench.namespace}', f'transport:={transport}',
        f'params_file:={file}')
    assert launch.wait(600) == 0
    assert re.search(r'finished\W+(yes|true)', launch.output) and re.search(r'violations\W+0', launch.output)
    end = states[-1].pose.pose.position
    assert math.hypot(end.x - 9.0, end.y - 4.0) < 0.5


@pytest.mark.parametrize('robot', ['quadrotor', 'glider'])
def test_an_aircraft_launched_without_its_simulator_waits_for_a_scene(bench, robot):
    statuses = bench.listen(f'{robot}/status', Status)
    launch = bench.launch(robot, f'namespace:={bench.namespace}')
    feeder = bench.feed(robot)
    scene, feeder.inputs = feeder.inputs, {'odom': feeder.inputs['odom']}
    until(lambda: statuses and 'waiting for targets' in statuses[-1].reason, lambda: launch.output)
    assert all(status.plans == 0 for status in more(statuses, 5))

    feeder.inputs = scene
    until(lambda: statuses[-1].plans > 0, lambda: statuses[-1].reason)


def test_the_default_transport_is_rcl_where_it_was_built(bench):
    bench.launch('tracked_vehicle', f'namespace:={bench.namespace}')
    ros2('param', 'get', f'{bench.namespace}/tracked_vehicle', 'transport', expect=f"String value is: {'rcl' if HAS_RCL else 'dds'}")


def test_a_parameter_file_and_a_log_level_reach_the_node(bench, transport):
    # rcl's own parser would refuse this file, for its byte-order mark and its list of mixed numbers.
    file = bench.folder / 'my robot.yaml'
    file.write_text('/**:\n  ros__parameters:\n    planner.mode_scales: [1, 0.25]\n', encoding='utf-16')
    launch = bench.launch(
        'tracked_vehicle', f'namespace:={bench.namespace}', f'transport:={transport}', f'params_file:={file}', 'log_level:=error')
    ros2('param', 'get', f'{bench.namespace}/tracked_vehicle', 'planner.mode_scales', expect='[1.0, 0.25]')
    assert 'ready' not in launch.output


def test_a_missing_parameter_file_starts_nothing(bench):
    launch = bench.launch('tracked_vehicle', 'sim:=true', 'params_file:=absent.yaml')
    launch.wait()
    assert 'exit code 2' in launch.output and 'ready' not in launch.output


@pytest.mark.skipif(has_package('rviz2'), reason='needs a ROS without rviz2')
def test_a_missing_rviz_starts_nothing(bench):
    launch = bench.launch('tracked_vehicle', f'namespace:={bench.namespace}', 'sim:=true', 'rviz:=true')
    assert launch.wait() != 0 and "package 'rviz2' not found" in launch.output
    with pytest.raises(ProcessLookupError):
        os.killpg(launch.popen.pid, 0)


def test_rviz_is_started_with_the_robots_layout_and_namespace(bench, monkeypatch):
    for file in ('share/ament_index/resource_index/packages/rviz2', 'lib/rviz2/rviz2'):
        (bench.folder / file).parent.mkdir(parents=True)
        (bench.folder / file).touch(0o755)
    (bench.folder / 'lib/rviz2/rviz2').write_text('#!/bin/sh\necho "stand-in: $*"\n')
    monkeypatch.setenv('AMENT_PREFIX_PATH', f"{bench.folder}:{os.environ['AMENT_PREFIX_PATH']}")
    launch = bench.launch('nav2', f'namespace:={bench.namespace}', 'rviz:=true').wait_for('stand-in')
    layout = PREFIX / 'share/sets_planner/config/rviz/tracked_vehicle.rviz'
    assert re.search(f'stand-in: -d {re.escape(str(layout))} .*__ns:={bench.namespace}', launch.output)


def test_two_robots_in_two_namespaces_do_not_hear_each_other(bench, transport):
    both = bench.folder / 'both.launch.xml'
    include = '<include file="$(find-pkg-share sets_planner)/launch/tracked_vehicle.launch.py"><arg name="namespace" value="{}"/></include>'
    both.write_text(f"<launch>{include.format(f'{bench.namespace}/one')}{include.format(f'{bench.namespace}/two')}</launch>")
    bench.start('ros2', 'launch', both, f'transport:={transport}')
    fed, other = bench.listen('one/cmd_vel', Twist), bench.listen('two/tracked_vehicle/status', Status)
    bench.feed(namespace=f'{bench.namespace}/one')
    until(lambda: is_moving(fed))

    assert all(status.state == Status.STATE_WAITING and status.plans == 0 for status in more(other, 10))
    heard = bench.node.get_subscriber_names_and_types_by_node('tracked_vehicle', f'{bench.namespace}/two')
    assert heard and all(topic.startswith(f'{bench.namespace}/two/') for topic, _ in heard)


@pytest.mark.parametrize('robot', ROBOTS)
def test_the_search_is_compiled_before_the_first_plan(bench, robot):
    statuses = bench.listen(f'{robot}/status', Status)
    # The runtime lists each method in this file as the JIT compiles it.
    node = bench.start_node('dds', robot=robot, prefix=['env', 'DOTNET_PerfMapEnabled=3', f'DOTNET_PerfMapJitDumpPath={bench.folder}'])
    compiled = bench.folder / f'perf-{node.popen.pid}.map'
    until(lambda: statuses and 'warming up' not in statuses[-1].reason)
    before = compiled.read_text()
    plans = bench.feed(robot).plans
    until(lambda: any(plan.source == Plan.SOURCE_SEARCH for plan in plans))

    def lane_methods(listing):
        return [line for line in listing.splitlines() if re.search(r'Lanes\.Lane\d+.*\[Optimized', line)]

    print(compiled.read_text()[len(before):])
    assert lane_methods(before) and not lane_methods(compiled.read_text()[len(before):])
