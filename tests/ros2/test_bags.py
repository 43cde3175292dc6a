"""`ros2 bag info`, `play` and `record`, with our recordings and our node."""

import json
import re
import subprocess

import pytest
import yaml
from geometry_msgs.msg import Twist
from sets_msgs.msg import Status

from harness import PATIENCE, PREFIX, has_package, more, until

pytestmark = pytest.mark.skipif(not has_package('ros2bag'), reason='needs rosbag2')

SETS = PREFIX / 'lib/sets_planner/sets'
INPUTS = ['odom', 'cmd_vel_teleop', 'hazard_map']


def run(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 0, done.stderr
    return done


def counts_in(bag):
    info = run('ros2', 'bag', 'info', bag)
    assert not info.stderr
    return {topic: int(count) for topic, count in re.findall(r'Topic: (\S+) \|.*Count: (\d+)', info.stdout)}


@pytest.fixture
def recording(bench):
    subprocess.run([SETS, 'sim', 'tracked_vehicle', '--record', bench.folder / 'ours', '-p', 'sim.duration:=5'], timeout=PATIENCE)
    return bench.folder / 'ours'


def test_info_reads_our_recording_and_its_bare_file(recording):
    topics = yaml.safe_load((recording / 'metadata.yaml').read_text())['rosbag2_bagfile_information']['topics_with_message_count']
    written = {topic['topic_metadata']['name']: topic['message_count'] for topic in topics}
    assert written['/odom'] > 40
    assert counts_in(recording) == written
    assert counts_in(next(recording.glob('*.mcap'))) == written


def test_a_node_plans_on_our_recording_as_play_gives_it_and_again_when_it_loops(bench, transport, rmw, recording):
    commands, statuses = bench.listen('cmd_vel', Twist), bench.listen('tracked_vehicle/status', Status)
    bench.start_node(transport, '-p', 'use_sim_time:=true')
    moves = [f'/{topic}:={bench.namespace}/{topic}' for topic in INPUTS]
    player = bench.start(
        'ros2', 'bag', 'play', recording, '--clock', '--loop', '--topics', *(f'/{topic}' for topic in INPUTS), '--remap', *moves)

    def has_looped():
        seconds = [status.header.stamp.sec for status in statuses]
        return any(later < earlier for earlier, later in zip(seconds, seconds[1:]))

    until(lambda: has_looped() and statuses[-1].plans > 10, lambda: f'{player.output}{statuses[-1:]}')
    plans, sent = statuses[-1].plans, len(commands)
    until(lambda: statuses[-1].plans > plans + 10 and any(command.linear.x > 0.1 for command in commands[sent:]), lambda: statuses[-1])


@pytest.mark.parametrize('storage', ['mcap', 'sqlite3'])
def test_record_hears_our_node_and_its_bag_replays(bench, transport, rmw, storage):
    bench.start_node(transport)
    vehicle, bag = bench.drive(), bench.folder / 'theirs'
    topics = [*(f'{bench.namespace}/{topic}' for topic in [*INPUTS, 'cmd_vel']), *(f'{vehicle}/{topic}' for topic in ['plan', 'status'])]
    recorder = bench.start('ros2', 'bag', 'record', '--storage', storage, '--output', bag, '--topics', *topics)
    recorder.wait_for('All requested topics are subscribed')
    more(bench.listen(f'{vehicle}/status', Status), 40)
    recorder.close()

    counts = counts_in(bag)
    assert all(counts[topic] > 20 for topic in topics), counts
    summary = json.loads(run(SETS, 'replay', 'tracked_vehicle', bag, '--json', '-r', f'__ns:={bench.namespace}').stdout)
    assert summary['plans'] > 20 and summary['violations'] == 0
