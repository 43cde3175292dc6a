"""`ros2 lifecycle`, and signals."""

import signal
import time

import pytest
from geometry_msgs.msg import Twist
from sets_msgs.msg import Plan, Status

from harness import is_moving, more, ros2, until


def test_an_inactive_node_stops_the_robot_and_then_commands_nothing(bench, vehicle):
    commands, plans = bench.listen('cmd_vel', Twist), bench.listen(f'{vehicle}/plan', Plan)
    statuses = bench.listen(f'{vehicle}/status', Status)
    ros2('lifecycle', 'nodes', expect=vehicle)
    ros2('lifecycle', 'get', vehicle, expect='active [3]')
    ros2('lifecycle', 'list', vehicle, expect=['- deactivate [4]', '- shutdown [7]'])

    ros2('lifecycle', 'set', vehicle, 'deactivate', expect='Transitioning successful')
    ros2('lifecycle', 'get', vehicle, expect='inactive [2]')
    until(lambda: statuses[-1].state == Status.STATE_INACTIVE)
    sent = len(commands), len(plans)
    more(statuses, 10)
    assert (len(commands), len(plans)) == sent
    assert commands[-1] == Twist() and plans[-1].source == Plan.SOURCE_STOP

    ros2('lifecycle', 'set', vehicle, 'activate', expect='Transitioning successful')
    until(lambda: is_moving(commands))


def test_without_autostart_a_node_waits_for_its_manager(bench, transport):
    bench.start_node(transport, '-p', 'autostart:=false')
    node, commands = f'{bench.namespace}/tracked_vehicle', bench.listen('cmd_vel', Twist)
    bench.feed()
    ros2('lifecycle', 'get', node, expect='unconfigured [1]')
    ros2('lifecycle', 'set', node, 'configure', expect='Transitioning successful')
    assert not commands
    ros2('lifecycle', 'set', node, 'activate', expect='Transitioning successful')
    until(lambda: is_moving(commands))


@pytest.mark.parametrize('is_subscriber_frozen', [False, True])
@pytest.mark.parametrize('request_to_end', [signal.SIGINT, signal.SIGTERM], ids=['SIGINT', 'SIGTERM'])
def test_a_signal_publishes_a_stop_and_ends_the_node_within_a_second(bench, vehicle, request_to_end, is_subscriber_frozen):
    commands, node = bench.listen('cmd_vel', Twist), bench.processes[0]
    if is_subscriber_frozen:
        # It acknowledges nothing, like a laptop that has left the network.
        echo = bench.start('ros2', 'topic', 'echo', '--no-daemon', '--qos-reliability', 'reliable', f'{vehicle}/plan', 'sets_msgs/msg/Plan')
        echo.wait_for('sequence').popen.send_signal(signal.SIGSTOP)
    until(lambda: is_moving(commands))

    start = time.monotonic()
    node.popen.send_signal(request_to_end)
    code, seconds = node.wait(), time.monotonic() - start
    if is_subscriber_frozen:
        echo.popen.send_signal(signal.SIGCONT)
    print(f'ended in {seconds:.2f} s')

    assert code == 0 and seconds < 1
    until(lambda: commands[-1] == Twist())
    until(lambda: ('tracked_vehicle', bench.namespace) not in bench.node.get_node_names_and_namespaces())
