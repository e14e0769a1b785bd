"""Each step, on theories that latdiff has."""

import json
import subprocess
import sys

import numpy as np
import pandas
import pytest
from checks import assert_agrees

import latdiff

SETTINGS = """
[theory]
name = "phi4"
lattice = "2x2"
kappa = 0.67
lambda = 0.5
[generate]
n = 4096
[train]
updates = 300
[sample]
n = 2048
"""


def test_draws_are_mapped_and_their_weights_give_the_estimates(drawn, results):
    assert isinstance(drawn.fields, np.memmap) and drawn.fields.shape == (1024, 8, 8)
    phi = np.asarray(drawn.fields, float)
    hopping = phi * (np.roll(phi, 1, 1) + np.roll(phi, 1, 2))
    weights = np.exp((0.67 * hopping - 0.5 * phi**4).sum((1, 2)) - drawn.log_q)
    assert results.log_z.value == pytest.approx(np.log(weights.mean()))
    assert results.ess == pytest.approx(weights.mean() ** 2 / (weights**2).mean())
    assert_agrees(results.log_z, 60.306, 0.002, largest_error=0.01)
    assert_agrees(results["binder"], 0.54703, 0.0001, largest_error=0.012)
    phi = results.correlators["phi"]
    assert np.sqrt(np.diag(phi.covariance)) == pytest.approx(phi.error)
    assert results.trusted


def test_the_command_gives_the_same_numbers(drawn, results):
    command = [sys.executable, "-m", "latdiff"]
    done = subprocess.run([*command, "measure", drawn.path, "--json"], capture_output=True)
    assert (done.returncode, done.stderr, json.loads(done.stdout)) == (0, b"", results.json)
    done = subprocess.run([*command, "--version"], capture_output=True, text=True)
    assert f"latdiff {latdiff.__version__} " in done.stdout and "engine: vector" in done.stdout
    done = subprocess.run([*command, "sample"], capture_output=True, text=True)
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 1


def test_generate_train_check_and_load():
    free = {"lattice": (2, 4), "kappa": 0.3, "lambda_": 0}
    chains = latdiff.generate("phi4", **free, n=4e3, output="-my β; $(chains)")
    assert (chains.path.name, chains.log_q, len(chains)) == ("-my β; $(chains)", None, 4000)
    assert_agrees(
        chains.measure(at={"kappa": 0.32})["susceptibility"], 1 / (2 - 4 * 0.32), largest_error=0.07
    )
    model = latdiff.train(latdiff.load("-my β; $(chains)"), updates=200, learning_rate=0.01)
    checked = latdiff.check(
        latdiff.load(model.path), latdiff.generate("phi4", **free, n=512, seed=2)
    )
    modes = [1 - 0.3 * (a + b) for a in (1, -1) for b in (1, 0, -1, 0)]
    assert_agrees(checked.log_z, np.log(np.pi / np.array(modes)).sum() / 2, largest_error=0.015)
    assert checked.ess > 0.9
    assert isinstance(latdiff.load("phi4-16-fast"), latdiff.Model)


def test_an_array_of_a_built_in_theory_takes_its_couplings(capsys):
    free = {"theory": "phi4", "kappa": 0, "lambda_": 0}
    fields = np.random.default_rng(1).normal(0, 0.5**0.5, (4096, 2, 3))
    drawn = latdiff.train(fields, **free, updates=np.float32(50)).sample(512, no_fields=False)
    assert "as (configuration, L0, L1) on 2x3" in capsys.readouterr().err
    results = drawn.measure(quality=False)
    assert_agrees(results.log_z, 3 * np.log(np.pi), largest_error=0.015)
    assert drawn.fields.shape == (512, 2, 3) and results.json == drawn.measure().json


def test_files_are_imported_as_on_the_command_line(tmp_path):
    free = {"theory": "phi4", "kappa": 0, "lambda_": 0, "lattice": (2, 3)}
    fields = np.random.default_rng(1).normal(0, 0.5**0.5, (300, 2, 3)).astype(np.float32)
    names = [f"chain/cfg.{index}.npy" for index in range(len(fields))]
    (tmp_path / "chain").mkdir()
    for count in (200, 300):
        for name, field in zip(names[:count], fields):
            np.save(name, field)
        assert np.array_equal(latdiff.import_fields("chain", **free).fields, fields[:count])
    for given in (names, (tmp_path / "chain").glob("*.npy")):
        assert np.array_equal(latdiff.import_fields(given, **free).fields, fields)
    np.save(names[0], -fields[0])
    assert np.array_equal(latdiff.import_fields("chain", **free).fields[0], -fields[0])


def test_a_run_shows_its_report_inline(tmp_path):
    (tmp_path / "small.toml").write_text(SETTINGS)
    run = latdiff.run("small.toml")
    assert_agrees(run.log_z, 4.454365, largest_error=0.015)
    assert run.report._repr_html_().startswith("<iframe sandbox srcdoc=")
    assert "&lt;svg" in run.report._repr_html_()
    assert latdiff.load(run)["binder"] == run["binder"]
    assert "φ⁴ on 2×2" in run.draws.report(run.chains).path.read_text(encoding="utf-8")


def test_analyze_finds_the_autocorrelation_time_and_keeps_names_as_text():
    noise = np.random.default_rng(1).normal(size=20000)
    series = np.convolve(noise, 0.8 ** np.arange(100), "valid")
    name = '<b>a, "b"'
    found = latdiff.analyze(pandas.DataFrame({name: series, "twice": 2 * series}))
    # The error of tau_int is 2 tau sqrt(window / n), with a window of about 35.
    assert found[name].tau_int == pytest.approx(4.5, abs=4 * 0.38)
    assert "<b>" not in found._repr_html_() and "&lt;b&gt;" in found._repr_html_()
    assert list(latdiff.analyze(series).values()) == [found[name]]
    [joined] = latdiff.analyze([series[:9000], series[9000:]]).values()
    assert joined.value == pytest.approx(found[name].value)
    assert found.to_pandas().loc["twice", "error"] == pytest.approx(2 * found[name].error)


def test_analyze_keeps_every_key_as_its_name():
    keys = [3, "3", 0.5, "# plaq", 'a "b", c;', "two\nlines", "", " \u03b2\u2212 "]
    table = np.random.default_rng(2).normal(size=(500, len(keys)))
    names = ["3", "3 (2)", *map(str, keys[2:])]
    frame = pandas.DataFrame(table, columns=list(map(str, keys)))
    for history in dict(zip(keys, table.T)), frame:
        found = latdiff.analyze(history)
        assert list(found) == names
        assert [each.value for each in found.values()] == pytest.approx(table.mean(axis=0))


def test_analyze_names_a_column_that_it_leaves_out(capsys):
    found = latdiff.analyze({"n": np.arange(500), "x": np.random.default_rng(3).normal(size=500)})
    assert list(found) == ["x"]
    assert "n counts upwards" in capsys.readouterr().err


def test_an_estimator_shrinks_the_errors_that_pyerrors_finds_too(drawn, results):
    estimator = latdiff.improve(drawn, updates=300, width=6)
    improved = drawn.measure(with_=estimator)
    magnetization = improved["abs_magnetization"]
    assert results["abs_magnetization"].gain is None
    assert 2 < drawn.measure(improve=True)["abs_magnetization"].gain < magnetization.gain
    assert magnetization.error < results["abs_magnetization"].error / 2
    assert abs(magnetization.value - 0.61740) < 4 * magnetization.error
    assert improved.correlators["phi"][1:][0].gain == improved.correlators["phi"].gain[1] > 1
    assert "gain" in repr(improved)
    exported = improved.to_pyerrors()["abs_magnetization"]
    assert exported.dvalue == pytest.approx(magnetization.error, rel=0.02)
