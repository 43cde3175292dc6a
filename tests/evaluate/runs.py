"""What the evaluations share: running ./sets, and having ../shared/check/verify.py judge a run."""
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SETS = ROOT / "sets"

Summary = dict[str, Any]

# qemu does not see code that .NET rewrites through a second mapping of its memory, and runs the old.
ARM_LIBRARIES = Path("/usr/aarch64-linux-gnu")
ARM_EMULATOR = ["qemu-aarch64", "-L", str(ARM_LIBRARIES), "-E", "DOTNET_EnableWriteXorExecute=0"]

# The paper's tree alone, so that every step is of a spectral branch, with 25-step segments and feedback.
SPECTRAL = {"without": "[all]", "branch_length": 500, "mix_share": 0.5, "beam_share": 0.9, "beam_cells": "[200, 200, 50]"}


def shared(relative: str) -> Path:
    """A path under ../shared. The evaluation ends, with the reason, where it is absent."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        sys.exit(f"This evaluation needs ../shared/{relative}, beside the checkout. docs/results.md says what that is, and its source.")
    return path


def json_of(*command: object) -> Summary:
    """The object that a command prints. Exit code 1 is a result too: a failed mission, or a violation."""
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode not in (0, 1) or not done.stdout:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    summary: Summary = json.loads(done.stdout)
    return summary


def sets(*arguments: object) -> Summary:
    return json_of(SETS, *arguments, "--json")


def planner_arguments(**settings: object) -> list[str]:
    return [word for name, value in settings.items() for word in ("-p", f"planner.{name}:={value}")]


def verify(*arguments: object) -> Summary:
    return json_of(sys.executable, shared("check/verify.py"), *arguments)
