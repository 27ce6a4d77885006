"""Sets everything up in .venv, then runs it. Needs only Python 3.11 or later.

python3 run.py demo       builds the fictional incident and opens it in the browser
python3 run.py test       runs the tests; further arguments go to pytest
python3 run.py lint       runs ruff, mypy and import-linter
python3 run.py COMMAND    runs any other `coroner` command, such as init or serve
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")


def install(extra: str) -> None:
    """Does nothing while pyproject.toml is unchanged, so that later runs need no internet."""
    stamp = ENVIRONMENT / f"installed-{extra or 'base'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing into .venv. The first time takes a minute or two.", file=sys.stderr)
    if not (ENVIRONMENT / "pyvenv.cfg").exists():
        venv.create(ENVIRONMENT, with_pip=True)
    project = f"{ROOT}[{extra}]" if extra else str(ROOT)
    if run("python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", project):
        sys.exit("The packages could not be installed. Check the internet connection, then run this again.")
    stamp.write_text(wanted)


def run(program: str, *arguments: str, folder: Path | None = None) -> int:
    command = [str(PROGRAMS / program), *arguments]
    with subprocess.Popen(command, cwd=folder) as process:
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:  # the program got it too, and is closing cleanly
                continue


def main(task: str = "", *arguments: str) -> int:
    if sys.version_info[:2] < (3, 11):  # noqa: UP036
        sys.exit("This needs Python 3.11 or later.")
    if not task:
        sys.exit(__doc__)
    install("test,lint" if task in ("test", "lint") else "")
    if task == "test":
        workers = ("--numprocesses", str(min(os.cpu_count() or 1, 4)), "--dist", "worksteal")
        return run("pytest", *workers, *arguments, folder=ROOT)
    if task == "lint":
        checks = (("ruff", "check"), ("ruff", "format", "--check"), ("mypy",), ("lint-imports",))
        return max(run(*check, folder=ROOT) for check in checks)
    coroner = [str(PROGRAMS / "coroner"), task, *(["--open"] if task == "demo" else []), *arguments]
    os.environ["CORONER_STARTED_AS"] = f"{'py' if os.name == 'nt' else 'python3'} {sys.argv[0]}"
    if os.name == "posix":
        os.execv(coroner[0], coroner)  # so that a signal to this process reaches the server
    return run("coroner", *coroner[1:])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
