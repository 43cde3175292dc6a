"""The image's steps and the compose file's commands, outside Docker."""

import re
import subprocess

import yaml
from geometry_msgs.msg import Twist

from harness import CHECKOUT, PREFIX, is_moving, until


def test_a_workspace_made_from_a_published_program_runs_the_compose_services(bench):
    installed = bench.folder / 'installed'
    subprocess.run([CHECKOUT / 'docker/build-workspace', PREFIX / 'opt/sets_planner', installed], check=True)
    entrypoint = ['env', f'SETS_PREFIX={installed}', CHECKOUT / 'docker/entrypoint']
    assert subprocess.check_output([*entrypoint, 'ros2', 'pkg', 'prefix', 'sets_planner'], text=True).strip() == str(installed)

    commands = bench.listen('cmd_vel', Twist)
    for service in yaml.safe_load((CHECKOUT / 'docker/compose.yaml').read_text())['services'].values():
        command = [re.sub(r'\$\{\w+:-(\w+)}', r'\1', word) for word in service['command']]
        bench.start(*entrypoint, *command, '-r', f'__ns:={bench.namespace}')
    until(lambda: is_moving(commands))
