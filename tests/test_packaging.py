"""The package, installed outside the checkout. Its dependencies come from the tests' own environment."""

import os
import shutil
import subprocess
import sys
import sysconfig
from urllib.request import urlopen

import pytest

from tests.support.commands import ROOT, serving

PARTS = ("coroner", "evidence", "family_assistance", "morgue", "templates", "static", "migrations")
PIP = (sys.executable, "-m", "pip")
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index", "--disable-pip-version-check")


def run(*command, **options):
    subprocess.run(list(map(str, command)), check=True, capture_output=True, **options)


def installed(target, site):
    run(*PIP, "install", *OFFLINE, "--no-compile", "--target", site, target)
    files = (path for part in PARTS for path in (site / part).rglob("*") if path.is_file())
    return {path.relative_to(site): path.read_bytes() for path in files}


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_wheel_and_git_install_the_same_files_and_they_run(tmp_path):
    project, site = tmp_path / "project", tmp_path / "site"
    for part in PARTS:
        shutil.copytree(ROOT / part, project / part, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, project)
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, project)
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
    for step in (("init",), ("add", "."), (*author, "commit", "-m", "Everything")):
        run("git", *step, cwd=project)
    (wheel,) = tmp_path.glob("*.whl")
    from_wheel, from_git = installed(wheel, site), installed(f"git+{project.as_uri()}", tmp_path / "from-git")
    assert from_wheel.keys() == from_git.keys() and [one for one in from_git if from_git[one] != from_wheel[one]] == []

    # -S keeps out an editable install of the checkout, which would hide a file missing from the package.
    program = (sys.executable, "-S", "-m", "coroner")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), sysconfig.get_path("purelib")])}
    run(*program, "demo", "--victims", 3, "--no-serve", "--data", "data", cwd=tmp_path, env=environment)
    with serving("data", tmp_path / "log", program=program, folder=tmp_path, environment=environment) as (_, port):
        for path, expected in (("/login", b"commander"), ("/static/css/base.css", b"--ink")):
            with urlopen(f"http://127.0.0.1:{port}{path}", timeout=60) as response:
                assert expected in response.read()
