"""How estimates print and convert."""

import pickle
import re
import sys

import numpy as np
import pyerrors
import pytest

import latdiff
from latdiff import Estimate


@pytest.mark.parametrize(
    "value, error, text",
    [
        (0.61724, 0.00187, "0.6172(19)"),
        (28.032, 1.26, "28.0(1.3)"),
        (0.5, 0.0999, "0.50(10)"),
        (1234.5, 250, "1230(250)"),
        (-0.00001, 0.02, "0.000(20)"),
        (1.234e7, 2.5e5, "1.234(25)e7"),
        (2.832e-6, 6e-8, "2.832(60)e-6"),
        (1, float("nan"), "1 (no error)"),
        (float("nan"), 1, "no value"),
    ],
)
def test_two_digits_of_the_error_stand_in_brackets(value, error, text):
    assert str(Estimate(value, error)) == text


def test_what_is_printed_reads_back_within_its_rounding():
    random = np.random.default_rng(1)
    for value, error in zip(
        random.normal(size=500) * 10 ** random.uniform(-8, 3, 500), 10 ** random.uniform(-8, 7, 500)
    ):
        text = str(Estimate(value, error))
        central, digits, power = re.fullmatch(r"(.*)\((.*)\)(.*)", text).groups()
        unit = 1 if "." in digits else 10.0 ** -len(central.partition(".")[2])
        assert float(digits + power) * unit == pytest.approx(error, rel=0.05)
        assert float(central + power) == pytest.approx(value, abs=0.051 * error)


def test_results_are_tables(results):
    assert re.search(r"binder +0\.5\d+\(\d\d\)", repr(results))
    assert f"<td>{results.log_z}</td>" in results._repr_html_()
    assert results.to_pandas().loc["log_z", "value"] == results.log_z.value
    assert list(results.correlators["effective_mass"].to_pandas().index) == [0, 1, 2, 3]
    with pytest.raises(KeyError, match=r"binder.*correlators\['phi'\]"):
        results["phi"]


def test_results_pickle_slice_and_format(results):
    copy = pickle.loads(pickle.dumps(results))
    assert copy["log_z"] == results.log_z
    phi = copy.correlators["phi"]
    assert list(phi[1:4]) == list(phi)[1:4] and phi[1:4].covariance[0, 2] == phi.covariance[1, 3]
    assert f"{Estimate(0.61724, 0.00187):>12} {Estimate(0.61724, 1):.2f}" == "  0.6172(19) 0.62"


def test_a_missing_pyerrors_is_named(results, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyerrors.input.json", None)
    with pytest.raises(ImportError, match="pip install pyerrors"):
        results.to_pyerrors()


def test_pyerrors_finds_our_errors(results):
    chains = latdiff.generate("phi4", (8, 8), kappa=0.67, lambda_=0.5, n=4096, seed=2)
    for found in results, chains.measure(), chains.measure(at={"kappa": 0.68}):
        obs = found.to_pyerrors()
        for name in "abs_magnetization", "binder", "correlation_length":
            assert obs[name].value == pytest.approx(found[name].value)
            assert obs[name].dvalue == pytest.approx(found[name].error, rel=1e-3)
        covariance = pyerrors.covariance([obs["phi(0)"], obs["phi(3)"]])[0, 1]
        assert covariance == pytest.approx(found.correlators["phi"].covariance[0, 3], rel=1e-3)
    assert results["binder"].to_pyerrors().dvalue == pytest.approx(results["binder"].error)
