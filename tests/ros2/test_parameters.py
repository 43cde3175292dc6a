"""`ros2 param` and /parameter_events."""

import pytest
import yaml
from rcl_interfaces.msg import ParameterEvent
from sets_msgs.msg import Plan

from harness import more, ros2, until


def dump(node):
    return yaml.safe_load(ros2('param', 'dump', node, expect='ros__parameters'))


def test_list_get_and_describe(vehicle):
    ros2('param', 'list', vehicle, expect=['planner.horizon', 'robot.footprint_width', 'use_sim_time'])
    ros2('param', 'get', vehicle, 'planner.horizon', expect='Integer value is: 16')
    ros2('param', 'get', vehicle, 'no.such', expect='Parameter not set')
    ros2('param', 'describe', vehicle, 'planner.horizon', expect=['Type: integer', 'Description:', 'Min value:'])
    ros2('param', 'describe', vehicle, 'transport', expect='Read only: true')


def test_a_change_is_announced_and_reaches_the_next_plans(bench, link):
    bench.start_node(link)
    vehicle = bench.drive()
    events, plans = bench.listen('/parameter_events', ParameterEvent), bench.listen(f'{vehicle}/plan', Plan)
    until(lambda: any(endpoint.node_name == 'tracked_vehicle' for endpoint in bench.node.get_publishers_info_by_topic('/parameter_events')))
    ros2('param', 'set', vehicle, 'robot.max_u_v', 0.25, expect='Set parameter successful')

    changes = until(lambda: [changed for event in events if event.node == vehicle for changed in event.changed_parameters])
    assert (changes[0].name, changes[0].value.double_value) == ('robot.max_u_v', 0.25)
    until(lambda: plans and plans[-1].source == Plan.SOURCE_SEARCH and 0.2 < max(plans[-1].inputs[::2]) <= 0.25)


def test_a_bad_value_is_refused_with_its_reason_and_changes_nothing(bench, vehicle):
    before = dump(vehicle)
    for name, value, reason in [
        ('planner.horizon', '0', 'planner.horizon'),
        ('planner.horizon', 'long', 'planner.horizon'),
        ('planner.horizn', '20', 'planner.horizon'),
        ('planner.method', 'guess', 'mppi'),
        ('robot.min_u_v', '1.5', 'min_u_v'),
        ('robot.footprint', '[0.3, 0.2, -0.3, 0.2, -0.3]', 'x, y pairs'),
        ('robot.footprint', '[[0.3, 0.2], [-0.3, 0.2]]', 'robot.footprint'),
        ('hazards.sources', '[scan]', 'hazards.sources'),
        ('transport', 'memory', 'transport'),
        ('sim.map', 'map.yaml', 'sim.map'),
    ]:
        ros2('param', 'set', vehicle, name, value, expect=['Setting parameter failed', reason])
    assert dump(vehicle) == before
    more(bench.listen(f'{vehicle}/plan', Plan), 3)


def test_a_dump_can_be_loaded_and_can_start_a_node(bench, transport, vehicle):
    parameters = dump(vehicle)
    parameters[vehicle]['ros__parameters']['planner']['horizon'] = 12
    file = bench.folder / 'dump.yaml'
    file.write_text(yaml.safe_dump(parameters))

    ros2('param', 'load', vehicle, file, expect='Set parameter planner.horizon successful')
    assert dump(vehicle) == parameters

    bench.processes[0].close()
    bench.start_node(transport, '--params-file', file)
    assert dump(vehicle) == parameters


@pytest.mark.parametrize('robot', ['quadrotor', 'glider'])
def test_the_dump_of_an_aircraft_with_no_scene_starts_a_node_with_no_scene(bench, robot):
    first, aircraft = bench.start_node('dds', robot=robot), f'{bench.namespace}/{robot}'
    parameters = dump(aircraft)
    assert parameters[aircraft]['ros__parameters']['world']['targets'] == 'unset'
    file = bench.folder / 'dump.yaml'
    file.write_text(yaml.safe_dump(parameters))

    first.close()
    bench.start_node('dds', '--params-file', file, robot=robot)
    assert dump(aircraft) == parameters
