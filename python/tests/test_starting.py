"""The cases of cli/launcher-check, for a call from Python."""

import os
import subprocess
import sys

import pytest

import latdiff

DRAW = "import latdiff; print(len(latdiff.sample('phi4-8', 32, steps=2, output='grün')))"


def python(before, script=DRAW):
    """Runs a script in a new interpreter, after some words for the shell."""
    line = f'unset LC_ALL LC_CTYPE JAVA_OPTS; {before} "$0" -c "$1"'
    return subprocess.run(["sh", "-c", line, sys.executable, script], capture_output=True)


@pytest.mark.parametrize(
    "before",
    [
        "LANG=xx_XX.UTF-8",
        "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8",
        "LC_ALL=C",
        "ulimit -v 2000000; OPENBLAS_NUM_THREADS=1",
    ],
)
def test_it_starts_under_any_locale_and_on_a_login_node(before):
    done = python(before)
    assert done.stdout == b"32\n", done.stderr
    assert os.listdir(b".") == ["grün".encode()]


def test_a_java_that_cannot_start_speaks_for_itself():
    done = python("ulimit -v 2000000; OPENBLAS_NUM_THREADS=1 JAVA_OPTS=-Xmx4g")
    assert b"Could not reserve enough space" in done.stderr and b"install Java" not in done.stderr


def test_java_home_is_named_where_it_is_wrong(monkeypatch):
    monkeypatch.setenv("JAVA_HOME", sys.executable)
    with pytest.raises(latdiff.LatdiffError, match="no Java found in JAVA_HOME.* folder"):
        latdiff.sample("phi4-8")


def test_a_kill_gets_its_hint_whatever_java_said_before(tmp_path, monkeypatch):
    java = tmp_path / "bin/java"
    java.parent.mkdir()
    java.write_text("#!/bin/sh\necho 'Picked up JAVA_TOOL_OPTIONS: -Xss2m' >&2\nkill -9 $$\n")
    java.chmod(0o755)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(latdiff.LatdiffError, match="killed, perhaps for want of memory"):
        latdiff.sample("phi4-8")


def test_an_array_that_cannot_be_written_is_one_line():
    done = python("ulimit -f 8;", "import latdiff; latdiff.import_fields([[0.5] * 64] * 64)")
    assert b"LatdiffError: cannot write fields" in done.stderr
