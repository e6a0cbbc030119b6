"""Running compilers and simulators. A test skips if one is missing, except in CI."""

import os
import shutil
import subprocess

import pytest


def run(*command, tool=None, **more):
    if shutil.which(tool or command[0]) is None and not os.environ.get("CI"):
        pytest.skip(f"{tool or command[0]} is not installed")
    done = subprocess.run(list(map(str, command)), capture_output=True, check=False, **more)
    assert done.returncode == 0, (done.stderr[:3000] + done.stdout[-1500:]).decode("latin1")
    return done.stdout
