"""Real servers that start in a fraction of a second, forked from a process that has already built the app."""

import json
import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import time
import traceback
from contextlib import contextmanager, suppress
from pathlib import Path

from sqlalchemy.orm import configure_mappers

from coroner import fairness, opening
from coroner.installation import DataFolder
from coroner.server.serving import Serving, run_server
from tests.support.commands import ROOT, free_port


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Nursery:
    def __init__(self, process, log):
        self.process, self.log = process, log

    def start(self, host="127.0.0.1", **options):
        """The port of a new server, once it listens. `options` are those of `Serving`."""
        port = free_port()
        self._order(start={"host": host, "port": port, **options})
        while not is_listening(port):
            assert self._order(is_alive=port), self.log.read_text()
            time.sleep(0.02)
        return port

    def kill(self, port):
        """SIGKILL, for the server and its worker at once."""
        self._order(kill=port)
        while is_listening(port):
            time.sleep(0.01)

    def _order(self, **order):
        print(json.dumps(order), file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline()
        assert answer, self.log.read_text()
        return json.loads(answer)


@contextmanager
def nursery(data, log, database_url=None):
    environment = os.environ | ({"CORONER_DATABASE_URL": database_url} if database_url else {})
    command, pipe = [sys.executable, "-m", __name__, str(data)], subprocess.PIPE
    with (
        log.open("ab") as output,
        subprocess.Popen(command, cwd=ROOT, env=environment, stdin=pipe, stdout=pipe, stderr=output, text=True) as one,
    ):
        yield Nursery(one, log)


def _serve(folder, options):
    try:
        os.setsid()
        os.dup2(2, 1)
        run_server(Serving(folder, **options))
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)


def _kill(pid):
    with suppress(ProcessLookupError, ChildProcessError):
        os.killpg(pid, signal.SIGKILL)
        os.waitpid(pid, 0)


def _main(folder):
    # Building the app touches no storage, so each server still opens the database as a killed one left it.
    app = opening.create_app(folder, folder.unattended_key())
    opening.create_app = lambda *_: app
    fairness._LONGEST_PAUSE = 0.05  # the tests' clerks never pause, so an import would get a twentieth of the time
    configure_mappers()
    for template in ("access/login.html", "base.html", "shell.html", "ui.html"):
        app.jinja_env.get_template(template)
    with app.app_context():
        opening.known_migrations()
    multiprocessing.set_start_method("fork")
    servers = {}
    try:
        for order in map(json.loads, sys.stdin):
            answer = True
            if options := order.get("start"):
                servers[options["port"]] = os.fork() or _serve(folder, options)
            elif "kill" in order:
                _kill(servers.pop(order["kill"]))
            else:
                answer = os.waitpid(servers[order["is_alive"]], os.WNOHANG)[0] == 0
            print(json.dumps(answer), flush=True)
    finally:
        for pid in servers.values():
            _kill(pid)


if __name__ == "__main__":
    _main(DataFolder(Path(sys.argv[1])))
