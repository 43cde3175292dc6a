"""Fixtures of the tests against real ROS 2. Every process stays on loopback, and every test has a namespace of its own."""

import importlib.util
import os
import random
import uuid

import pytest

HAS_ROS = all(importlib.util.find_spec(package) for package in ('rclpy', 'sets_msgs'))
collect_ignore_glob = [] if HAS_ROS else ['test_*.py']

if HAS_ROS:
    import rclpy

    import harness


def pytest_report_header():
    return f"ROS 2 {os.environ.get('ROS_DISTRO')}" if HAS_ROS else 'skipped: source ROS 2 and the workspace that holds sets_planner'


@pytest.fixture(scope='session', autouse=True)
def ros(tmp_path_factory):
    for name in ('ROS_LOCALHOST_ONLY', 'ROS_STATIC_PEERS', 'ROS_SECURITY_ENABLE', 'ROS_DISCOVERY_SERVER'):
        os.environ.pop(name, None)
    fast_dds_profile = str(harness.CHECKOUT / 'tests/ros2/fast_dds_loopback.xml')
    os.environ.update(
        RMW_IMPLEMENTATION='rmw_cyclonedds_cpp',
        CYCLONEDDS_URI=harness.loopback(),
        FASTRTPS_DEFAULT_PROFILES_FILE=fast_dds_profile,
        FASTDDS_DEFAULT_PROFILES_FILE=fast_dds_profile,
        ROS_AUTOMATIC_DISCOVERY_RANGE='SYSTEM_DEFAULT',
        ROS_DOMAIN_ID=str(random.randrange(215, 232)),
        ROS_LOG_DIR=str(tmp_path_factory.mktemp('log')),
        PYTHONUNBUFFERED='1')
    rclpy.init()
    yield
    rclpy.try_shutdown()


@pytest.fixture(params=['dds', 'rcl'])
def transport(request):
    return harness.built(request.param)


@pytest.fixture
def fast_dds(monkeypatch):
    """The processes that the test starts use Fast DDS. The bench itself stays on Cyclone, since topics cross vendors."""
    installed = list(filter(harness.has_package, ['rmw_fastrtps_cpp', 'rmw_fastrtps_dynamic_cpp']))
    if not installed:
        pytest.skip('needs rmw_fastrtps_cpp or rmw_fastrtps_dynamic_cpp')
    monkeypatch.setenv('RMW_IMPLEMENTATION', installed[0])


@pytest.fixture(params=['cyclonedds', 'fastrtps'])
def rmw(request):
    if request.param == 'fastrtps':
        request.getfixturevalue('fast_dds')


@pytest.fixture(params=['dds-cyclonedds', 'rcl-cyclonedds', 'rcl-fastrtps'])
def link(request):
    """A transport, with an RMW for the clients under which it answers services."""
    transport, rmw = request.param.split('-')
    if rmw == 'fastrtps':
        request.getfixturevalue('fast_dds')
    return harness.built(transport)


@pytest.fixture
def bench(tmp_path):
    bench = harness.Bench(f'/t{uuid.uuid4().hex[:8]}', tmp_path)
    yield bench
    bench.close()


@pytest.fixture
def vehicle(bench, transport):
    """The full name of a tracked vehicle's node, which is fed and is planning."""
    bench.start_node(transport)
    return bench.drive()
