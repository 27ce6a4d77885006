import gc
import os

import pytest
from flask import Flask
from hypothesis import HealthCheck, settings
from jinja2 import FileSystemBytecodeCache

pytest_plugins = ["tests.support.installations", "tests.support.browser"]
_FOUNDATION = ("coroner", "ledger", "intake", "server", "upkeep")

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption("--sqlite", action="store_true", help="do not repeat the tests on PostgreSQL")
    parser.addoption("--once", action="store_true", help="outside the foundation, do not repeat them on SQLite")
    parser.addoption(
        "--all-pages", action="store_true", help="check pages in Chromium even if built like an earlier one"
    )
    parser.addoption("--exercise", action="store_true", help="play the training exercise in Chromium, and nothing else")
    parser.addoption("--require-tools", action="store_true", help="fail where Chromium or PostgreSQL is missing")


def pytest_generate_tests(metafunc):
    """A test that uses a database runs on both, unless it drives a browser or is marked `sqlite_only`."""
    if "database" in metafunc.fixturenames:
        metafunc.parametrize("database", _databases_for(metafunc), indirect=True)


def _databases_for(metafunc):
    test, is_asked = metafunc.definition, metafunc.config.getoption
    if "chromium" in metafunc.fixturenames or test.get_closest_marker("sqlite_only") or is_asked("--sqlite"):
        return ["sqlite"]
    return (
        ["postgresql"] if is_asked("--once") and test.path.parent.name not in _FOUNDATION else ["sqlite", "postgresql"]
    )


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    is_playing = config.getoption("--exercise")
    items[:] = [one for one in items if bool(one.get_closest_marker("exercise")) == is_playing]
    items.sort(key=lambda item: not item.get_closest_marker("long"))
    gc.freeze()  # or each full collection would walk all that was imported


@pytest.fixture(scope="session", autouse=True)
def _own_home(tmp_path_factory):
    """No test may read or write a real installation's keys or database."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("CORONER_")]:
            patch.delenv(name)
        patch.setenv("CORONER_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(scope="session", autouse=True)
def _templates_compiled_once(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        cache = FileSystemBytecodeCache(str(tmp_path_factory.mktemp("templates")))
        patch.setattr(Flask, "jinja_options", {"bytecode_cache": cache})
        yield
