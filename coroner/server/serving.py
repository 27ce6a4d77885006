"""Serving on granian: HTTP on loopback, HTTPS anywhere else."""

import ipaddress
import logging
import multiprocessing
import os
import socket
import sys
import threading
import webbrowser
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from multiprocessing.util import Finalize
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import segno
from granian.constants import HTTPModes, Interfaces, SSLProtocols
from granian.log import LogLevels
from granian.server import Server

from coroner.errors import SetupError
from coroner.fairness import SWITCH_INTERVAL, answering
from coroner.installation import DataFolder, blind_index
from coroner.opening import close_installation, open_installation
from coroner.server.background import Background
from coroner.server.certificates import Certificates, addresses_served, fingerprint
from coroner.server.memory import manage_memory
from coroner.server.proxies import believing
from coroner.server.unlocking import unlock_app
from coroner.vault.sealing import SealingKey

_THREADS = 16


@dataclass(frozen=True)
class Serving:
    folder: DataFolder
    host: str
    port: int
    behind_proxy: bool = False
    open_browser: bool = False
    proxy_addresses: tuple[str, ...] = ()
    """Of proxies on other computers. `behind_proxy` is for one on this computer."""

    @property
    def proxies(self) -> frozenset[str]:
        try:
            named = frozenset(str(ipaddress.ip_address(one)) for one in self.proxy_addresses)
        except ValueError:
            raise SetupError("--proxy-address takes the proxy's IP address, such as 10.0.0.2.") from None
        return named | {"127.0.0.1", "::1", self.address} if self.behind_proxy else named

    @property
    def address(self) -> str:
        return "127.0.0.1" if self.host == "localhost" else self.host

    @property
    def is_loopback(self) -> bool:
        try:
            return ipaddress.ip_address(self.address).is_loopback
        except ValueError:
            raise SetupError(f"“{self.host}” is not an IP address. Give 0.0.0.0 to serve every network.") from None

    def urls(self) -> list[str]:
        scheme = "http" if self.is_loopback else "https"
        return [f"{scheme}://{f'[{one}]' if ':' in one else one}:{self.port}" for one in addresses_served(self.address)]


class _Site:
    """The unlock page until the master key is given, and the app from then on."""

    def __init__(self, serving: Serving) -> None:
        self.serving = serving
        self.opening = threading.Lock()
        self.is_open = False
        self.app: WSGIApplication = unlock_app(serving.folder, serving.address, self.open)
        if master := serving.folder.unattended_key():
            self.open(master)

    def open(self, master: SealingKey) -> None:
        with self.opening:
            if self.is_open:
                return
            serving, app = self.serving, open_installation(self.serving.folder, master)
            manage_memory()
            app.config.update(
                PUTS_PAGES_OFF=True,
                SESSION_COOKIE_SECURE=bool(serving.proxies) or not serving.is_loopback,
                DEMO_SIGN_IN=serving.is_loopback and not serving.proxies,
                TABLET_URLS=[] if serving.is_loopback or serving.proxies else serving.urls(),
            )
            with app.app_context():
                blind_index("")  # loads the keys now, since even an error page needs them for its cookie
            background = Background(app)
            # A worker process ends without running atexit, but it does run these, the highest priority first.
            Finalize(None, background.stop, exitpriority=2)
            Finalize(None, close_installation, (app,), exitpriority=1)
            self.app, self.is_open = believing(serving.proxies, app), True

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with answering():
            return self.app(environ, start_response)


def _load(serving: Serving) -> _Site:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    sys.setswitchinterval(SWITCH_INTERVAL)
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    site = _Site(serving)
    if serving.open_browser:
        threading.Timer(0.5, webbrowser.open, (serving.urls()[0],)).start()
    return site


def _end_with(parent: Any) -> None:
    """A worker that outlived a killed server would hold its port, and its key."""
    parent.join()
    os._exit(1)


def run_server(serving: Serving) -> None:
    urls, proxies = serving.urls(), serving.proxies
    _check_port(serving)
    if serving.behind_proxy and not serving.is_loopback:
        raise SetupError("--behind-proxy needs a server on loopback. For a proxy elsewhere, give --proxy-address.")
    if master := serving.folder.unattended_key():
        close_installation(open_installation(serving.folder, master))  # a fault is told here, not in a dying worker
    else:
        _say("The master key is locked. Open the address below on this computer, and give a custodian's passphrase.")
    tls: dict[str, Any] = {}
    if serving.is_loopback:
        _say(f"Serving at {urls[0]}  (Ctrl+C stops it)")
    else:
        certificates = Certificates.of(serving.folder)
        certificates.issue(addresses_served(serving.address))
        tls = {"ssl_cert": certificates.server_certificate, "ssl_key": certificates.server_key}
        if proxies:
            _say(f"Serving at {', '.join(urls)}. The proxy must trust {certificates.path / 'authority.crt'}")
        else:
            _show_how_to_connect(urls, certificates)
    Server(
        "coroner",
        address=serving.address,
        port=serving.port,
        interface=Interfaces.WSGI,
        http=HTTPModes.auto,
        websockets=False,
        blocking_threads=_THREADS,
        backpressure=1024,  # it counts open connections, and every tablet keeps several
        log_level=LogLevels.error,  # its warnings are tuning advice, which would alarm whoever starts it
        ssl_protocol_min=SSLProtocols.tls12,
        workers_kill_timeout=8,  # a browser that keeps its connection open would hold up a stop for ever
        **tls,
    ).serve(target_loader=partial(_load, serving), wrap_loader=False)


def _check_port(serving: Serving) -> None:
    """granian would share a port with another server that is running, and each would get half of the requests."""
    try:
        family = socket.AF_INET6 if ":" in serving.address else socket.AF_INET
        with socket.socket(family) as trial:  # it does not listen, since it would take a visitor and drop them
            trial.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, os.name == "posix")
            trial.bind((serving.address, serving.port))
    except OSError as error:
        reason = os.strerror(error.errno or 0)
        raise SetupError(
            f"Cannot listen on {serving.host} port {serving.port}: {reason}. Try another --port."
        ) from None


def _show_how_to_connect(urls: list[str], certificates: Certificates) -> None:
    authority = certificates.authority()
    assert authority is not None
    for step, url in (
        ("1. Once on each tablet, install the certificate", f"{urls[0]}/connect"),
        ("2. Sign in", urls[0]),
    ):
        _say(f"\n{step}: {url}")
        segno.make_qr(url).terminal(sys.stderr, compact=True, border=2)
    _say(f"Certificate fingerprint (SHA-256): {fingerprint(authority)}")
    _say(f"Serving at {', '.join(urls)}  (Ctrl+C stops it)")


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
