"""Finds Java, and chooses its flags as the launcher does."""

from __future__ import annotations

import functools
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from ._errors import LatdiffError

JARS = Path(__file__).resolve().parent / "jars"
_LEAST_VERSION = 17
_REMEDY = (
    f"install Java {_LEAST_VERSION} or later (apt install default-jre, conda install openjdk,"
    " or your cluster's module), or set JAVA_HOME to the folder that holds its bin/java"
)
KILLED = (
    "Java was killed, perhaps for want of memory; ask for more, or lower its heap with"
    " JAVA_OPTS=-Xmx<size>, and give the same command again"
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
    """-fullversion starts no virtual machine, so it works under any limit and with any flags."""
    try:
        said = subprocess.run([java, "-fullversion"], input=b"", capture_output=True, check=False)
    except OSError as error:
        raise LatdiffError(f"cannot start {java} ({error.strerror}); {_REMEDY}") from None
    version = re.search(rb'version "(?:1\.)?(\d+)', said.stderr + said.stdout)
    if version is not None and int(version[1]) < _LEAST_VERSION:
        raise LatdiffError(f"{java} is Java {int(version[1])}, which is too old; {_REMEDY}")


@functools.lru_cache(maxsize=None)
def _sound_locale(own: str) -> str:
    """Java can spell no file name beyond ASCII under C, or under a locale that is not installed."""
    program = shutil.which("locale")
    for candidate in (own, "C.UTF-8", "en_US.UTF-8") if program else ():
        environment = {**os.environ, "LC_ALL": candidate}
        said = subprocess.run([str(program), "charmap"], capture_output=True, env=environment)
        if said.stdout.strip() not in (b"", b"ANSI_X3.4-1968", b"US-ASCII"):
            return candidate
    return "C.UTF-8"


def _environment() -> dict[str, str]:
    environment = dict(os.environ)
    if os.name == "posix":
        # One category that names a missing locale would put all of them back to C.
        named = (environment.get(name) for name in ("LC_ALL", "LC_CTYPE", "LANG"))
        environment["LC_ALL"] = _sound_locale(next(filter(None, named), "C"))
    if _room():
        # The C library would take 64 MB of address space for each thread.
        environment.setdefault("MALLOC_ARENA_MAX", "1")
    return environment


def _room() -> int:
    """The megabytes that ulimit leaves beside the JVM's own 500. A 0 stands for no limit."""
    if sys.platform == "win32":
        return 0
    import resource

    limits = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    finite = [limit for limit in limits if limit != resource.RLIM_INFINITY]
    return max(48, (min(finite) >> 20) - 500) if finite else 0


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
    memory = min(filter(None, [memory, _room()]), default=0)
    at_hand = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    occasions = {
        "always": True,
        "memory": memory > 0,
        "limited": _room() > 0,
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
    return subprocess.Popen(
        command, stdin=stdin, stdout=stdout, stderr=subprocess.PIPE, env=_environment()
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


def was_killed(status: int) -> bool:
    """By SIGKILL, which a script that wraps Java reports as a shell does."""
    return status in (-9, 128 + 9)


def is_notice(line: bytes) -> bool:
    """Whether the JVM says this at every start, with no flag to silence it."""
    notices = rb"WARNING: (Using incubator modules|.*sun\.misc\.Unsafe|Please consider reporting)"
    return re.match(notices, line) is not None
