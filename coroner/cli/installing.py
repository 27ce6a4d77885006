"""Making an installation, real or demo, and serving it."""

import os
import secrets
import sys
from pathlib import Path

import click

from coroner.access import accounts
from coroner.access.actor import console
from coroner.access.passwords import hash_new_password, readable_secret
from coroner.cli.options import data_option, say, unlock_key_file
from coroner.demo.build import DEFAULT_VICTIMS, build_demo
from coroner.errors import SetupError
from coroner.installation import DataFolder, home_folder, key_file_path
from coroner.opening import close_installation, make_installation
from coroner.server.serving import Serving, run_server
from coroner.vault import keyfile
from coroner.vault.keyfile import KeyFile
from coroner.vault.sealing import SealingKey

_PROGRAM = os.environ.get("CORONER_STARTED_AS", "coroner")  # run.py leaves no `coroner` on the PATH
port_option = click.option("--port", default=8000, show_default=True, type=click.IntRange(1, 65535))


@click.command()
@data_option
@click.option("--custodian", "custodians", multiple=True, metavar="NAME", help="Who holds a passphrase. Repeatable.")
@click.option("--unattended", is_flag=True, help="No passphrases: whoever reads the key file can open the records.")
@click.option("--username", default="admin", show_default=True, help="The first account's username.")
@click.option("--name", help="The first account's full name. It is asked for at a terminal.")
def init(folder: DataFolder, custodians: tuple[str, ...], unattended: bool, username: str, name: str | None) -> None:
    """Make a new installation: its master key, its database and a first account."""
    _refuse_existing(folder)
    name = name or (accounts.STAND_IN_NAME if unattended else _ask_name())
    recovery_code = None
    if not (master := _existing_key()):
        master = keyfile.new_master_key()
        key_file, recovery_code = keyfile.protected_key_file(master, {} if unattended else _ask_passphrases(custodians))
        key_file.write(new_key_path(folder, master))
    app, password = make_installation(folder, master), readable_secret()
    with app.app_context():
        powers = {"is_administrator": True, "opens_incidents": True}
        accounts.create_account(
            console(), username=username, name=name, password_hash=hash_new_password(password), **powers
        )
    close_installation(app)
    click.echo(f"Data folder:    {folder.path}\nMaster key:     {key_file_path(master.id)}")
    click.echo(f"Username:       {username}\nFirst password: {password}")
    if recovery_code:
        click.echo(f"Recovery code:  {recovery_code}")
        say("\nWrite the recovery code down and lock it away from this computer. It is shown only now.")
    say(f"Next: {_PROGRAM} serve --data {folder.path}")
    say("Add --host 0.0.0.0 to serve tablets and phones too. Then sign in with the username and first password above.")


def _ask_name() -> str:
    if not sys.stdin.isatty():
        return accounts.STAND_IN_NAME
    return str(click.prompt("Your full name, as it should stand on printouts", err=True)).strip() or _ask_name()


def _ask_passphrases(custodians: tuple[str, ...]) -> dict[str, str]:
    if not custodians and not sys.stdin.isatty():
        say("Warning: with no terminal, the key file has no passphrase. Add one: coroner key add-custodian NAME")
        return {}
    if not custodians:
        say("After a power cut, a key custodian must unlock the server. Name two or more, so that one is always near.")
        custodians = tuple(filter(None, map(str.strip, click.prompt("Their names, with commas", err=True).split(","))))
    return {name: ask_new_passphrase(name) for name in custodians}


def ask_new_passphrase(custodian: str) -> str:
    while True:
        prompt = f"Passphrase for {custodian}"
        passphrase: str = click.prompt(prompt, hide_input=True, confirmation_prompt=True, err=True)
        if len(passphrase) >= keyfile.SHORTEST_PASSPHRASE:
            return passphrase
        say(f"Use at least {keyfile.SHORTEST_PASSPHRASE} characters. Try four unrelated words.")


def _refuse_existing(folder: DataFolder) -> None:
    if folder.marker.exists():
        raise SetupError(
            f"{folder.path} already holds an installation, and nothing was changed. "
            f"Open it with `{_PROGRAM} serve --data {folder.path}`, or choose another folder."
        )


def _existing_key() -> SealingKey | None:
    """A key file that CORONER_KEY_FILE names is reused, never replaced: other data may depend on it."""
    path = key_file_path("")
    if not path.exists():
        return None
    say(f"Using the master key in {path}.")
    return unlock_key_file(KeyFile.read(path))


def new_key_path(folder: DataFolder, master: SealingKey) -> Path:
    path = key_file_path(master.id)
    if path.resolve().is_relative_to(folder.path.resolve()):
        raise SetupError(
            f"The master key cannot live in the data folder it protects. Set CORONER_KEY_FILE outside {folder.path}."
        )
    return path


@click.command()
@click.option("--data", type=click.Path(file_okay=False, path_type=Path), help="An empty folder. By default a new one.")
@click.option("--victims", default=DEFAULT_VICTIMS, show_default=True, type=click.IntRange(1, 50_000))
@click.option("--seed", default=1, show_default=True)
@click.option("--password", help="For every demo account. Random unless given.")
@port_option
@click.option("--no-serve", is_flag=True, help="Build it and stop.")
@click.option("--open", "open_browser", is_flag=True, help="Open it in the browser too.")
def demo(
    data: Path | None, victims: int, seed: int, password: str | None, port: int, no_serve: bool, open_browser: bool
) -> None:
    """Build a fictional incident on its fourth day, then serve it."""
    folder = DataFolder(data or home_folder() / "demos" / secrets.token_hex(3))
    _refuse_existing(folder)
    if not (master := _existing_key()):
        master = keyfile.new_master_key()
        keyfile.unprotected_key_file(master).write(new_key_path(folder, master))
    app, chosen = make_installation(folder, master), password or readable_secret()
    with app.app_context():
        build_demo(victims=victims, seed=seed, password=chosen, progress=lambda title: say(f"  {title}"))
    close_installation(app)
    say(f"The demo is in {folder.path}. Sign in as commander, or as any other position.")
    if not password:
        click.echo(f"Password for every demo account: {chosen}")
    if not no_serve:
        run_server(Serving(folder, "127.0.0.1", port, open_browser=open_browser))


@click.command()
@data_option
@click.option("--host", default="127.0.0.1", show_default=True, help="Give 0.0.0.0 to serve tablets, over HTTPS.")
@port_option
@click.option("--behind-proxy", is_flag=True, help="A proxy on this computer serves HTTPS and passes requests on.")
@click.option(
    "--proxy-address", "proxies", multiple=True, metavar="IP", help="A proxy on another computer. Repeatable."
)
def serve(folder: DataFolder, host: str, port: int, behind_proxy: bool, proxies: tuple[str, ...]) -> None:
    """Serve an installation. A locked one waits for a passphrase on its unlock page."""
    run_server(Serving(folder, host, port, behind_proxy=behind_proxy, proxy_addresses=proxies))
