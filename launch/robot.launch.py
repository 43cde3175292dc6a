"""Starts one robot's planner, and on request its simulator and RViz. Each robot's own launch file includes this one."""

from pathlib import Path

from ament_index_python.packages import get_package_prefix, get_package_share_directory
from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, EmitEvent, OpaqueFunction, RegisterEventHandler
from launch.event_handlers import OnProcessExit
from launch.events import matches_action
from launch.events.process import ShutdownProcess
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node

PACKAGE = 'sets_planner'
CONFIG = Path(get_package_share_directory(PACKAGE), 'config')
BOOLEANS = ['true', 'false', 'True', 'False']

# Each namespace gets a transform tree of its own, as in Nav2, so that two robots can both have an `odom` frame.
OWN_TRANSFORMS = [('/tf', 'tf'), ('/tf_static', 'tf_static')]

# Each simulator keeps its own time.
OWN_CLOCK = [('/clock', 'clock')]


def generate_launch_description() -> LaunchDescription:
    has_rcl = Path(get_package_prefix(PACKAGE), 'opt', PACKAGE, 'Sets.Ros.Rcl.dll').exists()
    return LaunchDescription([
        DeclareLaunchArgument('params_file', default_value='', description="Parameters that replace the robot's defaults"),
        DeclareLaunchArgument('namespace', default_value='', description='The namespace of every node and topic, tf included'),
        DeclareLaunchArgument('use_sim_time', default_value='false', choices=BOOLEANS, description='Take the time from /clock.'),
        DeclareLaunchArgument('sim', default_value='false', choices=BOOLEANS, description='Start a simulated robot too.'),
        DeclareLaunchArgument('rviz', default_value='false', choices=BOOLEANS, description="Start RViz with the robot's layout."),
        DeclareLaunchArgument(
            'log_level', default_value='info', choices=['debug', 'info', 'warn', 'error', 'fatal'], description='The lowest level.'),
        DeclareLaunchArgument(
            'transport', default_value='rcl' if has_rcl else 'dds', choices=['dds', 'rcl'], description='Cyclone DDS, or ros2_dotnet.'),
        OpaqueFunction(function=start),
    ])


def start(context: LaunchContext) -> list[Action]:
    def argument(name: str) -> str:
        return str(LaunchConfiguration(name).perform(context))

    def is_set(name: str) -> bool:
        return argument(name).lower() == 'true'

    robot = argument('robot')
    remappings = OWN_TRANSFORMS + (OWN_CLOCK if is_set('sim') else [])
    shared = {'namespace': argument('namespace') or None, 'remappings': remappings, 'output': 'screen'}
    clock = ['-p', f"use_sim_time:={argument('use_sim_time').lower()}"]

    # The file goes to the node unread. Node(parameters=...) would only warn about a missing one, and start the robot on defaults.
    file = ['--params-file', str(Path(argument('params_file')).expanduser())] if argument('params_file') else []
    settings = [*file, *clock, '-p', f"transport:={argument('transport')}", '--log-level', argument('log_level')]

    planner = Node(package=PACKAGE, executable=f'{robot}_node', ros_arguments=settings, **shared)
    actions = [planner]
    if is_set('sim'):
        simulator = Node(
            package=PACKAGE, executable='sets', exec_name='simulator', arguments=['sim', robot, '--live'], ros_arguments=settings, **shared)
        actions += [simulator, stop_after(simulator, planner), stop_after(planner, simulator)]
    if is_set('rviz'):
        # Look for it before anything starts. Left to Node, its absence would end the launch and leave the planner running.
        get_package_prefix('rviz2')
        layout = CONFIG / 'rviz' / f'{robot}.rviz'
        actions.append(Node(package='rviz2', executable='rviz2', arguments=['-d', str(layout)], ros_arguments=clock, **shared))
    return actions


def stop_after(ended: Node, other: Node) -> Action:
    """Ends one process, not the whole launch, which may hold other robots."""
    stop = EmitEvent(event=ShutdownProcess(process_matcher=matches_action(other)))
    return RegisterEventHandler(OnProcessExit(target_action=ended, on_exit=[stop]))
