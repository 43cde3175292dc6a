"""The environment variables that decide who can find a node."""

import os
import shutil
import subprocess

import pytest

from harness import HAS_RCL, PREFIX, loopback, ros2

IS_HUMBLE = os.environ.get('ROS_DISTRO') == 'humble'
RANGE = 'ROS_AUTOMATIC_DISCOVERY_RANGE'
ROS_DEFAULTS = ['env', '-u', 'CYCLONEDDS_URI', '-u', RANGE]


def assert_hidden(bench, transport, setting, beside=(), observer=()):
    """A node with the setting is not found by an observer who does find one without it, which started later."""
    bench.start_node(transport, '-r', '__node:=hidden', prefix=[*beside, 'env', setting])
    bench.start_node(transport, '-r', '__node:=plain', prefix=beside)
    assert f'{bench.namespace}/hidden' not in ros2('node', 'list', '--spin-time', 2, expect=f'{bench.namespace}/plain', prefix=observer)


@pytest.mark.parametrize('setting', ['ROS_DOMAIN_ID=232', f"CYCLONEDDS_URI={loopback('apart')}"], ids=['ROS_DOMAIN_ID', 'CYCLONEDDS_URI'])
def test_a_node_is_found_only_with_the_same_setting(bench, transport, setting):
    assert_hidden(bench, transport, setting)
    ros2('node', 'list', expect=f'{bench.namespace}/hidden', prefix=['env', setting])


@pytest.fixture
def hosts(bench):
    """Two network namespaces with a cable between them and no way out, where DDS may multicast. Each is a prefix for commands."""
    if os.geteuid() != 0 or not shutil.which('ip') or subprocess.run(['unshare', '--net', 'true']).returncode != 0:
        pytest.skip('making network namespaces needs root and iproute2')
    pids = [bench.start('unshare', '--net', 'sh', '-c', 'echo made; exec sleep 600').wait_for('made').popen.pid for _ in range(2)]
    entries = [['nsenter', f'--net=/proc/{pid}/ns/net'] for pid in pids]
    subprocess.run([*entries[0], 'ip', 'link', 'add', 'cable', 'type', 'veth', 'peer', 'name', 'cable', 'netns', str(pids[1])], check=True)
    for number, entry in enumerate(entries, 1):
        commands = f'link set lo up\naddress add 192.0.2.{number}/24 dev cable\nlink set cable up\n'
        subprocess.run([*entry, 'ip', '-batch', '-'], input=commands, text=True, check=True)
    return [[*entry, *ROS_DEFAULTS] for entry in entries]


@pytest.mark.parametrize('setting', ['ROS_LOCALHOST_ONLY=1', f'{RANGE}=LOCALHOST', f'{RANGE}=OFF'])
def test_another_host_finds_a_node_unless_it_is_confined(bench, transport, hosts, setting):
    if IS_HUMBLE and RANGE in setting:
        pytest.skip('Humble has no ROS_AUTOMATIC_DISCOVERY_RANGE')
    robot, laptop = hosts
    assert_hidden(bench, transport, setting, beside=robot, observer=laptop)
    ros2('param', 'get', f'{bench.namespace}/plain', 'transport', expect=transport, prefix=laptop)
    if setting.endswith('OFF'):
        assert 'hidden' not in ros2('node', 'list', '--spin-time', 2, expect=f'{bench.namespace}/plain', prefix=robot)
    else:
        ros2('param', 'get', f'{bench.namespace}/hidden', 'transport', expect=transport, prefix=[*robot, setting])


@pytest.mark.skipif(not HAS_RCL, reason='sets_planner was built without ros2_dotnet')
@pytest.mark.parametrize('package', ['rcldotnet', 'sets_msgs'])
def test_the_rcl_transport_names_a_package_that_is_not_sourced(bench, package):
    libraries = bench.folder / 'lib'
    libraries.mkdir()
    for folder in filter(os.path.isdir, os.environ['LD_LIBRARY_PATH'].split(':')):
        for name in os.listdir(folder):
            if package not in name and not os.path.lexists(libraries / name):
                (libraries / name).symlink_to(os.path.join(folder, name))

    node = bench.start('env', f'LD_LIBRARY_PATH={libraries}', PREFIX / 'lib/sets_planner/tracked_vehicle_node', '-p', 'transport:=rcl')
    assert node.wait() == 2
    assert f'needs the package {package}' in node.output and f'lib{package}' in node.output
