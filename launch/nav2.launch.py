"""The tracked vehicle's node in a Nav2 robot, in place of some of Nav2's servers. docs/nav2.md says which to leave out."""

from pathlib import Path

from ament_index_python.packages import get_package_share_directory
from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, GroupAction, IncludeLaunchDescription
from launch.conditions import IfCondition
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import SetRemap

DEFAULTS = Path(get_package_share_directory('sets_planner'), 'config', 'nav2.yaml')


def generate_launch_description() -> LaunchDescription:
    has_navigator = IfCondition(LaunchConfiguration('bt_navigator'))
    vehicle = PythonLaunchDescriptionSource(str(Path(__file__).with_name('tracked_vehicle.launch.py')))
    return LaunchDescription([
        DeclareLaunchArgument('params_file', default_value=str(DEFAULTS), description="Your robot's size and limits"),
        DeclareLaunchArgument('map_topic', default_value='map', description='A map, or a costmap such as global_costmap/costmap'),
        DeclareLaunchArgument(
            'bt_navigator', default_value='false', description="Nav2's bt_navigator takes the goals, and this node follows paths"),
        GroupAction([
            SetRemap('hazard_map', LaunchConfiguration('map_topic')),
            SetRemap('navigate_to_pose', '~/navigate_to_pose', condition=has_navigator),
            SetRemap('goal_pose', '~/goal_pose', condition=has_navigator),
            IncludeLaunchDescription(vehicle),
        ]),
    ])
