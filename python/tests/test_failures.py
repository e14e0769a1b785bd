"""Bad input, warnings, a missing Java, and interruptions."""

import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

import latdiff


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: latdiff.sample("phi4-8", stepz=3), "no argument stepz; did you mean steps"),
        (lambda: latdiff.sample("--help"), "^unknown model"),
        (lambda: latdiff.sample("phi4-8", sigma_tilde=1), "^sigma_tilde .* solver "),
        (lambda: latdiff.generate("phi4", (4, 4), kappa=1, lambda_=-1), "^lambda_ is -1"),
        (lambda: latdiff.train([[1, 2], [3]]), "^fields "),
        (lambda: latdiff.train(np.full((9, 4), np.nan)), "^fields: element"),
        (lambda: latdiff.train(np.eye(9), forces=np.eye(8)), r"^forces holds .* \(9, 9\)"),
        (lambda: latdiff.generate("phi4", (4, 4), kappa=1), "give kappa and lambda_"),
        (
            lambda: latdiff.train(np.vander(np.linspace(0, 1, 9)), polish=False),
            "^polish is 'false'",
        ),
        (lambda: latdiff.measure("drawn", action=len), "^action is a function"),
        (lambda: latdiff.measure("f", at={"lambda": 1, "lambda_": 2}), "lambda is given twice"),
        (lambda: latdiff.generate("u1", "2x2", beta=1, couplings={"beta": 2}), "given twice"),
        (lambda: latdiff.import_fields(iter([])), "names no file"),
        (lambda: latdiff.load("."), "no sound ensemble"),
    ],
)
@pytest.mark.filterwarnings("ignore:Creating an ndarray from ragged")
def test_bad_input_gets_one_line_in_pythons_names(call, words):
    with pytest.raises(latdiff.BadInputError, match=words) as refusal:
        call()
    assert not set(str(refusal.value)) & {"\n", "`"}


def test_a_models_draws_do_not_pass_for_a_chain(drawn):
    with pytest.raises(latdiff.BadInputError, match="a model's draws"):
        latdiff.train(drawn.fields[:100])


@pytest.mark.filterwarnings("ignore::latdiff.LatdiffWarning")
def test_a_warning_has_its_code_and_points_at_the_caller(drawn):
    with pytest.warns(latdiff.LatdiffWarning, match=r"\[few-samples\].* keep at nearer") as caught:
        far = drawn.measure(at={"kappa": 1.2})
    assert (caught[0].message.code, caught[0].filename) == ("few-samples", __file__)
    assert not far.trusted and far.checks[0].code == "few-samples"
    assert "Do not quote" in far._repr_html_()


def test_without_a_recent_java_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(latdiff.LatdiffError, match="no Java found.*install Java 17"):
        latdiff.sample("phi4-8")
    java = tmp_path / "bin/java"
    java.parent.mkdir()
    java.write_text("#!/bin/sh\necho 'openjdk version \"1.8.0_412\"' >&2\n")
    java.chmod(0o755)
    with pytest.raises(latdiff.LatdiffError, match="is Java 8.*install Java 17"):
        latdiff.sample("phi4-8")


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_running(group):
    states = subprocess.run(["ps", "-o", "stat=", "-s", str(group)], capture_output=True).stdout
    return any(not state.startswith(b"Z") for state in states.split())


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_java_ends_with_python_and_the_same_call_goes_on(how, tmp_path, monkeypatch):
    """Python alone gets the signal, as in a notebook."""
    monkeypatch.setenv("LATDIFF_WORK", str(tmp_path))
    count = 20000 if how == signal.SIGINT else 10**6
    settings = {"n": count, "steps": 24, "threads": 1}
    script = (
        "import latdiff, signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"latdiff.sample('phi4-16-fast', **{settings})"
    )
    command = [sys.executable, "-c", script]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as python:
        assert any(line.startswith(b"sampling [") for line in python.stderr)
        os.kill(python.pid, how)
        python.wait()
        wait_for(lambda: not is_running(python.pid))
    [unfinished] = tmp_path.iterdir()
    with pytest.raises(latdiff.BadInputError, match="unfinished"):
        latdiff.load(unfinished)
    if how == signal.SIGINT:
        resumed = latdiff.sample("phi4-16-fast", **{**settings, "threads": 2})
        assert resumed.path == unfinished
        assert np.array_equal(
            resumed.fields[:64], latdiff.sample("phi4-16-fast", 64, steps=24).fields
        )
