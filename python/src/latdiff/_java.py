"""Finds Java, and chooses its flags as the launcher does."""

from __future__ import annotations

import functools
import locale
import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from ._errors import LatdiffError

JARS = Path(__file__).resolve().parent / "jars"
_LEAST_VERSION = 17
_REMEDY = (
    f"install Java {_LEAST_VERSION} or later (apt install default-jre, conda install openjdk,"
    " or your cluster's module), or set JAVA_HOME to one"
)
_USER_FLAGS = ("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "JAVA_OPTS", "_JAVA_OPTIONS")


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    found = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if found is None:
        raise LatdiffError(f"no Java found{f' in JAVA_HOME, {home}' if home else ''}; {_REMEDY}")
    _require_recent(found)
    return found


@functools.lru_cache(maxsize=None)
def _require_recent(java: str) -> None:
    # The user's flags may be too much for a JVM without ours, and only the version matters here.
    plain = {name: value for name, value in os.environ.items() if name not in _USER_FLAGS}
    try:
        said = subprocess.run([java, "-version"], capture_output=True, env=plain, check=False)
    except OSError as error:
        raise LatdiffError(f"cannot start {java} ({error.strerror}); {_REMEDY}") from None
    version = re.search(rb'version "(?:1\.)?(\d+)', said.stderr + said.stdout)
    if version is None and said.returncode != 0:
        raise LatdiffError(f"{java} does not run; {_REMEDY}")
    if version is not None and int(version[1]) < _LEAST_VERSION:
        raise LatdiffError(f"{java} is Java {int(version[1])}, which is too old; {_REMEDY}")


def _slurm(*names: str, otherwise: int = 0) -> int:
    """The whole number with which the first of these variables that is set begins."""
    for name in names:
        if os.environ.get("SLURM_" + name):
            number = re.match(r"\d*", os.environ["SLURM_" + name])
            return int(number[0] or 0) if number else 0
    return otherwise


def _limits() -> tuple[int, int]:
    """The megabytes and the cores of one of Slurm's tasks. A 0 stands for no limit."""
    tasks = _slurm("STEP_TASKS_PER_NODE") or 1
    on_node = _slurm("CPUS_ON_NODE", "CPUS_PER_TASK")
    memory = _slurm("MEM_PER_NODE", otherwise=_slurm("MEM_PER_CPU") * on_node)
    return memory // tasks, _slurm("CPUS_PER_TASK", otherwise=-(-on_node // tasks))


def _has_huge_pages() -> bool:
    try:
        return "[madvise]" in Path("/sys/kernel/mm/transparent_hugepage/enabled").read_text()
    except OSError:
        return False


def _flags(for_help: bool) -> list[str]:
    memory, cores = _limits()
    at_hand = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    occasions = {
        "always": True,
        "memory": memory > 0,
        "roomy": memory == 0 or memory >= 256,
        "cores": 0 < cores < (at_hand or 1),
        "help": for_help,
        "engine": not for_help,
        "pages": not for_help and _has_huge_pages(),
    }
    given = "".join(f" {os.environ.get(name, '')} " for name in _USER_FLAGS)
    flags = []
    for line in (JARS / "jvm-flags.txt").read_text(encoding="utf-8").splitlines():
        occasion, flag, rival, *_ = [*line.split(), "", "", ""]
        if occasions.get(occasion) and not (rival and re.search(rf"\s({rival})", given)):
            flags.append(flag.format(heap=memory * 3 // 4, cores=cores))
    return flags


def start(
    words: Sequence[str], mode: str, stdin: int | None, stdout: int | None
) -> subprocess.Popen[bytes]:
    """Starts the command line, with a pipe from its standard error and a property set to a mode."""
    if not JARS.is_dir():
        raise LatdiffError("this copy of latdiff has no jars; install it with pip, without -e")
    classes = [str(JARS / "*"), *filter(None, [os.environ.get("LATDIFF_CLASSPATH")])]
    command = [
        _java(),
        *_flags(for_help="--help" in words or "-h" in words),
        f"-Dlatdiff.{mode}",
        f"-Dlatdiff.parent={os.getpid()}",
        *os.environ.get("JAVA_OPTS", "").split(),
        *("-cp", os.pathsep.join(classes), "org.latdiff.cli.Main", *words),
    ]
    environment = dict(os.environ)
    # Under the C locale Java cannot spell a file name beyond ASCII.
    if os.name == "posix" and locale.nl_langinfo(locale.CODESET) in ("ANSI_X3.4-1968", "US-ASCII"):
        environment["LC_ALL"] = "C.UTF-8"
    return subprocess.Popen(
        command, stdin=stdin, stdout=stdout, stderr=subprocess.PIPE, env=environment
    )


def stop(process: subprocess.Popen[bytes]) -> None:
    """Ends Java, if it still runs. It saves its work every few seconds, so little is lost."""
    if process.poll() is None:
        process.terminate()
        try:
            process.wait(timeout=5)
        except (subprocess.TimeoutExpired, KeyboardInterrupt):
            process.kill()
            process.wait()


def is_notice(line: bytes) -> bool:
    """Whether the JVM says this at every start, with no flag to silence it."""
    notices = rb"WARNING: (Using incubator modules|.*sun\.misc\.Unsafe|Please consider reporting)"
    return re.match(notices, line) is not None
