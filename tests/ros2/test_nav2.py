"""nav2.launch.py and its parameters, in closed loop with stand-ins for the parts of a Nav2 robot that stay: docs/nav2.md's two rows."""

import math
import re

import pytest
import yaml
from action_msgs.msg import GoalStatus
from geometry_msgs.msg import Point, Pose, PoseStamped, TransformStamped, Vector3
from nav_msgs.msg import OccupancyGrid, Path
from rclpy.action import ActionClient
from rosidl_runtime_py.utilities import get_action, get_message
from sets_msgs.msg import Status
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage

from harness import PREFIX, has_package, ros2, until
from rover import LATCHED, Room, Rover

pytestmark = pytest.mark.skipif(not (has_package('nav2_msgs') and has_package('map_msgs')), reason='needs nav2_msgs and map_msgs')

DEFAULTS = PREFIX / 'share/sets_planner/config/nav2.yaml'
UNDER_A_TREE = ['bt_navigator:=true', 'map_topic:=global_costmap/costmap']

# Where the localiser puts the odometry's origin in the map.
ODOM_X, ODOM_Y = 2.0, 3.0
CELL, COLUMNS, ROWS = 0.05, 140, 120
RADIUS, INFLATION = 0.22, 0.7
OUTLINE = [[RADIUS * math.cos(math.tau * step / 32), RADIUS * math.sin(math.tau * step / 32)] for step in range(32)]
MAT, GOAL = (2.0, 0.0, 0.25), (3.5, 0.0)


def occupancy(gap):
    return 100 if gap < CELL / 2 else 0


def cost(gap):
    """As Nav2's inflation layer gives it."""
    return occupancy(gap) or (round(99 * math.exp(-3 * max(gap - RADIUS, 0))) if gap < INFLATION else 0)


def pose_in_map(x, y):
    return PoseStamped(header=Header(frame_id='map'), pose=Pose(position=Point(x=x + ODOM_X, y=y + ODOM_Y)))


class Nav2Robot(Rover):
    """A round base with no driver, a localiser, and a server of one grid."""

    def __init__(self, bench, topic='map', value=occupancy, mats=()):
        self.bench, self.value, self.links = bench, value, bench.node.create_publisher(TFMessage, 'tf', 10)
        super().__init__(bench, Room(back=-1.5, front=4.5, side=2.0, mats=list(mats)), OUTLINE)
        self.mount_lidar()
        grid = OccupancyGrid(header=Header(frame_id='map', stamp=self.now), data=self.cells(range(COLUMNS), range(ROWS)))
        grid.info.width, grid.info.height, grid.info.resolution = COLUMNS, ROWS, CELL
        bench.node.create_publisher(OccupancyGrid, topic, LATCHED).publish(grid)
        self.updates = bench.node.create_publisher(get_message('map_msgs/msg/OccupancyGridUpdate'), f'{topic}_updates', LATCHED)

    def cells(self, columns, rows):
        return [self.value(self.room.gap((x + 0.5) * CELL - ODOM_X, (y + 0.5) * CELL - ODOM_Y)) for y in rows for x in columns]

    def sense(self):
        link = TransformStamped(header=Header(frame_id='map', stamp=self.now), child_frame_id='odom')
        link.transform.translation = Vector3(x=ODOM_X, y=ODOM_Y)
        self.links.publish(TFMessage(transforms=[link]))
        super().sense()

    def add_mat(self, x, y, radius):
        """The node can learn of it from this update alone."""
        self.room.mats.append((x, y, radius))
        reach = radius + INFLATION
        columns, rows = (range(round((at - reach) / CELL), round((at + reach) / CELL)) for at in (x + ODOM_X, y + ODOM_Y))
        self.updates.publish(self.updates.msg_type(
            header=Header(frame_id='map', stamp=self.now), x=columns.start, y=rows.start, width=len(columns), height=len(rows),
            data=self.cells(columns, rows)))

    def wait_for_the_node(self):
        until(lambda: self.statuses and self.statuses[-1].state != Status.STATE_WAITING, lambda: self)
        return self

    def send(self, name, kind, **fields):
        """Sends an action's goal, and returns the future of its result."""
        action = get_action(f'nav2_msgs/action/{kind}')
        client = ActionClient(self.bench.node, action, name)
        until(client.server_is_ready, lambda: name)

        # It runs on the spinner: rclpy loses a response that comes before another thread has noted its request.
        async def ask():
            return await (await client.send_goal_async(action.Goal(**fields))).get_result_async()

        return self.bench.executor.create_task(ask)

    def is_at(self, x, y):
        return math.hypot(self.x - x, self.y - y) < 0.3

    def assert_arrives(self, result, x, y):
        outcome = until(result.result, lambda: self)
        assert outcome.status == GoalStatus.STATUS_SUCCEEDED, f'{outcome.result} {self}'
        assert self.is_at(x, y) and self.least_gap > 0, str(self)


def launch(bench, transport, *arguments):
    return bench.launch('nav2', f'namespace:={bench.namespace}', f'transport:={transport}', 'use_sim_time:=true', *arguments)


def test_it_lists_its_own_arguments_and_the_vehicles(bench):
    listing = bench.launch('nav2', '--show-args')
    assert listing.wait() == 0
    assert re.findall(r"^    '(\w+)':", listing.output, re.MULTILINE) == [
        'params_file', 'map_topic', 'bt_navigator', 'namespace', 'use_sim_time', 'sim', 'rviz', 'log_level', 'transport']


def test_as_the_whole_of_navigation_it_takes_an_action_round_what_only_the_map_shows(bench, transport):
    launch(bench, transport).wait_for('ready')
    robot = Nav2Robot(bench, mats=[MAT]).wait_for_the_node()
    robot.assert_arrives(robot.send('navigate_to_pose', 'NavigateToPose', pose=pose_in_map(*GOAL)), *GOAL)
    assert 0.4 < max(command.linear.x for command in robot.commands) <= 0.5


def test_as_the_whole_of_navigation_it_takes_rvizs_goal(bench, transport):
    launch(bench, transport).wait_for('ready')
    robot = Nav2Robot(bench).wait_for_the_node()
    bench.node.create_publisher(PoseStamped, 'goal_pose', LATCHED).publish(pose_in_map(1.0, 0.5))
    until(lambda: robot.is_at(1.0, 0.5) and robot.seconds_at_rest > 1, lambda: robot)


def test_as_the_controller_it_follows_a_path_round_what_an_update_of_the_costmap_puts_on_it(bench, transport):
    launch(bench, transport, *UNDER_A_TREE).wait_for('ready')
    robot = Nav2Robot(bench, 'global_costmap/costmap', cost).wait_for_the_node()
    path = Path(header=Header(frame_id='map'), poses=[pose_in_map(step * CELL, 0.0) for step in range(round(GOAL[0] / CELL) + 1)])
    result = robot.send('follow_path', 'FollowPath', path=path)
    until(lambda: robot.x > 0.3, lambda: robot)
    assert abs(robot.y) < 0.1

    robot.add_mat(*MAT)
    robot.assert_arrives(result, *GOAL)


def test_as_the_controller_it_leaves_goals_to_the_navigator(bench, transport):
    launch(bench, transport, *UNDER_A_TREE).wait_for('ready')
    robot, vehicle = Nav2Robot(bench, 'global_costmap/costmap', cost).wait_for_the_node(), f'{bench.namespace}/tracked_vehicle'
    names = [f'{vehicle}/goal_pose:', f'{vehicle}/navigate_to_pose:', f'{bench.namespace}/follow_path:']
    listing = ros2('node', 'info', vehicle, expect=names)
    assert f'{bench.namespace}/goal_pose' not in listing and f'{bench.namespace}/navigate_to_pose' not in listing

    bench.node.create_publisher(PoseStamped, 'goal_pose', LATCHED).publish(pose_in_map(*GOAL))
    start = robot.seconds_at_rest
    until(lambda: robot.seconds_at_rest > start + 3, lambda: robot)
    assert robot.is_at(0.0, 0.0)
    robot.assert_arrives(robot.send('tracked_vehicle/navigate_to_pose', 'NavigateToPose', pose=pose_in_map(1.0, 0.0)), 1.0, 0.0)


def test_an_edited_copy_of_the_parameters_reaches_the_node(bench, transport):
    copy = yaml.safe_load(DEFAULTS.read_text())
    parameters = copy['/**/tracked_vehicle']['ros__parameters']
    parameters['robot']['max_u_v'], parameters['cmd_vel.stamped'] = 0.26, True
    (bench.folder / 'my.yaml').write_text(yaml.safe_dump(copy))
    launch(bench, transport, f"params_file:={bench.folder / 'my.yaml'}").wait_for('ready')

    vehicle = f'{bench.namespace}/tracked_vehicle'
    ros2('param', 'get', vehicle, 'robot.max_u_v', expect='0.26')
    ros2('param', 'get', vehicle, 'hazards.threshold', expect='100')
    ros2('param', 'get', vehicle, 'use_sim_time', expect='True')
    assert until(lambda: bench.node.get_publishers_info_by_topic(f'{bench.namespace}/cmd_vel'))[0].topic_type.endswith('/TwistStamped')
