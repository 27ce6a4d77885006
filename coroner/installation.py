"""A data folder, the key that opens it, and what a running process keeps in memory about it."""

import base64
import binascii
import json
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar, cast

from flask import current_app

from coroner.disk import write_durably
from coroner.errors import SetupError
from coroner.fairness import FairLock
from coroner.vault.keyfile import KeyFile, master_key
from coroner.vault.keyring import Keyring
from coroner.vault.sealing import SealingKey

FORMAT = 1
T = TypeVar("T")


def home_folder() -> Path:
    """Where keys and the default data folders live: never the checkout, which a wheel build would pack."""
    if chosen := os.environ.get("CORONER_HOME"):
        return Path(chosen)
    if local := os.environ.get("LOCALAPPDATA"):
        return Path(local) / "coroner"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "coroner"


def named_key_file() -> Path | None:
    return Path(named) if (named := os.environ.get("CORONER_KEY_FILE")) else None


def key_file_path(key_id: str) -> Path:
    if named := named_key_file():
        rotated = named.with_name(f"{named.name}.{key_id}")  # where a rotation puts the key that is coming or going
        return rotated if key_id and rotated.exists() else named
    return home_folder() / "keys" / f"{key_id}.key"


def key_from_environment() -> SealingKey | None:
    try:
        return master_key(base64.b64decode(text)) if (text := os.environ.get("CORONER_MASTER_KEY")) else None
    except binascii.Error:
        raise SetupError("CORONER_MASTER_KEY is not base 64. Copy it from `coroner key show --secret`.") from None


@dataclass(frozen=True)
class DataFolder:
    path: Path

    @property
    def marker(self) -> Path:
        return self.path / "installation.json"

    @property
    def checkpoint(self) -> Path:
        return self.path / "checkpoint.json"

    @property
    def files(self) -> Path:
        return self.path / "files"

    @property
    def snapshots(self) -> Path:
        return self.path / "snapshots"

    @property
    def database_url(self) -> str:
        url = os.environ.get("CORONER_DATABASE_URL") or f"sqlite:///{(self.path / 'coroner.db').resolve()}"
        scheme, _, rest = url.partition("://")
        return f"postgresql+psycopg://{rest}" if scheme in ("postgres", "postgresql") else url

    def mark(self, master: SealingKey, successor: SealingKey | None = None) -> None:
        marker = {"format": FORMAT, "master_key_id": master.id}
        if successor:
            marker["successor"] = master.seal(successor.secret, "successor").hex()
        write_durably(self.marker, json.dumps(marker).encode())

    def successor(self, master: SealingKey) -> SealingKey | None:
        """The next master key, while a rotation is under way."""
        sealed = json.loads(self.marker.read_bytes()).get("successor") if self.marker.exists() else None
        return master_key(master.open(bytes.fromhex(sealed), "successor")) if sealed else None

    def master_key_id(self) -> str:
        try:
            marker = json.loads(self.marker.read_bytes())
            written_in, key_id = marker["format"], str(marker["master_key_id"])
        except (FileNotFoundError, NotADirectoryError):
            raise SetupError(
                f"{self.path} holds no installation. Give its folder with --data, or make one with `coroner init`."
            ) from None
        except (ValueError, KeyError, TypeError):
            raise SetupError(f"{self.marker} is damaged. Put back a copy of it.") from None
        if written_in != FORMAT:
            raise SetupError(f"{self.path} is in format {written_in}. Install a newer version of this program.")
        return key_id

    def key_file(self) -> KeyFile:
        key_id = self.master_key_id()
        key_file = KeyFile.read(key_file_path(key_id))
        if key_file.key_id != key_id:
            raise SetupError(
                f"{key_file_path(key_id)} is the key of another installation. {self.path} needs key {key_id}: "
                "set CORONER_KEY_FILE to that file. No new key was made."
            )
        return key_file

    def unattended_key(self) -> SealingKey | None:
        """The master key where no person has to give it, or None while it waits for a passphrase."""
        if given := key_from_environment():
            master = given
        elif (key_file := self.key_file()).unprotected:
            master = master_key(key_file.unprotected)
        elif passphrase := os.environ.get("CORONER_PASSPHRASE"):
            master = key_file.unlock(passphrase)
        else:
            return None
        if master.id != self.master_key_id():
            raise SetupError(f"That master key does not open {self.path}. No new key was made.")
        return master


@dataclass
class Installation:
    folder: DataFolder
    keyring: Keyring
    # Threads queue here in turn; left to SQLite's busy timeout they would poll, and one could starve.
    writer: FairLock = field(default_factory=FairLock)
    memory: dict[object, Any] = field(default_factory=dict)

    def remembered(self, owner: object, make: Callable[[], T]) -> T:
        """Per-process state, such as an index. It must be safe to lose at any moment."""
        if owner not in self.memory:
            self.memory.setdefault(owner, make())
        return cast(T, self.memory[owner])


def installation() -> Installation:
    return cast(Installation, current_app.extensions["coroner"])


def blind_index(*parts: str) -> str:
    """A keyed hash to store in a clear column, for exact look-ups of a sealed value. Start with what it is for."""
    return installation().keyring.derive("blind index", *parts).hex()
