"""Functions of estimates, against pyerrors and exact values."""

import dataclasses
import pickle

import numpy as np
import pyerrors
import pytest
from checks import KAPPA, MASS, assert_agrees

import latdiff
from latdiff import Estimate, _arithmetic, _fluctuations


@pytest.fixture(scope="module")
def found(free):
    return free.measure()


@pytest.fixture(scope="module")
def history():
    """Two slow chains of a Gaussian with unit variance, and the results of its moments."""
    x = np.random.default_rng(1).normal(size=(2, 8000))
    for t in range(1, x.shape[1]):
        x[:, t] = 0.9 * x[:, t - 1] + np.sqrt(1 - 0.9**2) * x[:, t]
    columns = {"replica": np.repeat([0, 1], 8000), "m2": x.ravel() ** 2, "m4": x.ravel() ** 4}
    return x, latdiff.analyze(columns)


def assert_same(estimate, obs, **gamma):
    obs.gamma_method(**gamma)
    assert estimate.value == pytest.approx(obs.value, rel=1e-9)
    assert estimate.error == pytest.approx(obs.dvalue, rel=2e-3)


@pytest.mark.parametrize("function", _arithmetic.SLOPES, ids=lambda each: each.__name__)
def test_each_slope_is_that_of_its_function(function):
    at = np.array([1.4 if function is np.arccosh else 0.6, 1.7][: function.nin])
    inputs = [Estimate(value, 1e-3) for value in at]
    _, covariance = latdiff.mean_and_covariance([function(*inputs), *inputs])
    for step, own in zip(1e-6 * np.eye(len(at)), covariance[0, 1:]):
        slope = (function(*(at + step)) - function(*(at - step))) / 2e-6
        assert own / 1e-6 == pytest.approx(slope, rel=1e-6)


def test_estimates_mix_with_numbers_and_arrays():
    a, b = Estimate(2.0, 0.03), Estimate(1.0, 0.04)
    assert a - b == Estimate(1.0, 0.05) and (a - a).error == 0
    assert str(1 - np.float32(2) / a**2) == "0.500(15)"
    assert list((np.array([1, 2]) * a).error) == [0.03, 0.06]
    assert np.mean([a, b]).error == 0.025 and np.log(np.array([a, b]))[1].error == 0.04
    assert dataclasses.replace(a + b, value=1.0) == Estimate(1.0, 0.05)
    assert (pickle.loads(pickle.dumps(a)) - a).error == 0
    with pytest.raises(TypeError):
        a * 1j


def test_a_correlator_made_of_a_covariance_keeps_it():
    c = latdiff.Correlator(np.array([3.0, 1.0]), np.ones(2), np.array([[1, 0.98], [0.98, 1]]))
    assert (c[0] - c[1]).error == pytest.approx(0.2) == ([1, -1] @ c).error
    assert np.sum(2 * c).error == pytest.approx(2 * np.sqrt(3.96))


def test_a_history_gives_the_binder_cumulant_of_a_gaussian(history):
    x, r = history
    binder = 1 - r["m4"] / (3 * r["m2"] ** 2)
    m2, m4 = (pyerrors.Obs(list(x**power), ["x|1", "x|2"]) for power in (2, 4))
    assert_same(binder, 1 - m4 / (3 * m2**2))
    assert_agrees(binder, 0, largest_error=0.04)
    assert binder.tau_int > 2


def test_chains_and_draws_keep_their_correlations(found, results):
    for own, gamma in (found, {}), (results, {"S": 0}):
        obs, c = own.to_pyerrors(), own.correlators["phi"]
        assert_same(np.log(c[1] / c[2]), np.log(obs["phi(1)"] / obs["phi(2)"]), **gamma)
        assert_same(own["phi2"] / c[0], obs["phi2"] / obs["phi(0)"], **gamma)
    both = found["phi2"] * found["binder"] + results["phi2"] / results["binder"]
    parts = found["phi2"] * found["binder"], results["phi2"] / results["binder"]
    assert both.error == pytest.approx(np.hypot(*(each.error for each in parts)))
    assert (2 * results.log_z - results["phi2"] + results["phi2"]).error == 2 * results.log_z.error


def test_two_calls_on_one_ensemble_are_correlated(free, found):
    moved = free.measure(at={"kappa": KAPPA + 1e-3})
    squares = 4 * np.sin(np.pi * np.arange(4) / 4)[:, None] ** 2
    squares = squares + 4 * np.sin(np.pi * np.arange(16) / 16) ** 2
    exact = [np.mean(1 / (2 - 4 * k + k * squares)) for k in (KAPPA, KAPPA + 1e-3)]
    change = moved["phi2"] - found["phi2"]
    assert_agrees(change, exact[1] - exact[0], largest_error=found["phi2"].error / 10)
    assert (moved.log_z - moved["log_z_change"]).error == 0


def test_improved_estimates_calculate_as_the_command_line_does(free, found):
    r = free.measure(improve=True, derive={"m": "acosh((phi[1] + phi[3]) / (2*phi[2]))"})
    c = r.correlators["phi"]
    mass = np.arccosh((c[1] + c[3]) / (2 * c[2]))
    assert (mass.value, mass.error) == pytest.approx((r["m"].value, r["m"].error), rel=1e-3)
    assert_agrees(mass, MASS, largest_error=found.correlators["effective_mass"][2].error / 5)


def test_a_large_ensemble_is_measured_again_when_needed(drawn, results, monkeypatch):
    monkeypatch.setattr(latdiff._ensembles, "_are_small", lambda shards: False)
    late = pickle.loads(pickle.dumps(drawn.measure()))
    assert (late["phi2"] - results["phi2"]).error == 0


def test_many_errors_take_one_call_of_java(found, monkeypatch):
    calls, call = [], _fluctuations.call
    monkeypatch.setattr(_fluctuations, "call", lambda *words: calls.append(0) or call(*words))
    c = found.correlators["phi"]
    masses = [np.log(c[t] / c[t + 1]) for t in range(3)]
    assert not calls
    assert all(mass.error > 0 and mass.trusted for mass in masses) and len(calls) == 1


def test_the_covariance_is_that_of_java(found):
    c = found.correlators["phi"]
    mean, covariance = latdiff.mean_and_covariance([c, Estimate(1, 0.5)])
    assert list(mean) == [*c.value, 1] and list(covariance[-1]) == [0] * 16 + [0.25]
    assert covariance[:-1, :-1] == pytest.approx(c.covariance, rel=1e-5)


def test_jackknife_samples_leave_out_one_bin_each(history):
    x, r = history
    bins = (x**2).reshape(50, -1).mean(1)
    assert r["m2"].jackknife() == pytest.approx((bins.sum() - bins) / 49)
    ratio = r["m4"] / r["m2"] ** 2
    samples = latdiff.jackknife([r["m2"], r["m4"], ratio])
    assert samples[:, 2] == pytest.approx(samples[:, 1] / samples[:, 0] ** 2, abs=ratio.error / 20)
    with pytest.warns(latdiff.LatdiffWarning, match="short beside tau_int"):
        r["m2"].jackknife(bins=4000)
    with pytest.raises(latdiff.BadInputError, match="no fields to leave out"):
        (r["m2"] * Estimate(1, 0.1)).jackknife()


def test_your_own_correlator_has_the_effective_mass_of_java(free, found):
    slices = np.asarray(free.fields, float).mean(1)
    rows = np.stack([(slices * np.roll(slices, t, 1)).mean(1) for t in range(16)], 1)
    own = latdiff.correlator(rows, chains=len(free.meta["provenance"]["replicas"]))
    assert_agrees(own.effective_mass()[1], MASS, largest_error=0.02)
    assert_agrees(own[:9].effective_mass(period=16)[2], MASS, largest_error=0.04)
    assert own[:4].effective_mass()[1].value == np.log(own.value[1] / own.value[2])

    ours, theirs = found.correlators["phi"].effective_mass(), found.correlators["effective_mass"]
    assert ours.value == pytest.approx(theirs.value, rel=1e-9, nan_ok=True)
    assert ours.error[:4] == pytest.approx(theirs.error[:4], rel=1e-3)
    assert np.isnan(ours.error[-1]) and np.isnan(theirs.error[-1])


def test_doubts_carry_over_from_the_inputs_that_they_concern():
    noise = np.random.default_rng(2).normal(size=(2, 400))
    with pytest.warns(latdiff.LatdiffWarning):
        r = latdiff.analyze({"sound": 5 + noise[0], "drifting": 50 + noise[1].cumsum()})
    assert (r["sound"] ** 2).trusted
    ratio = r["sound"] / r["drifting"]
    assert not ratio.trusted and "too-short" in [check.code for check in ratio.checks]


def test_a_divisor_that_could_be_zero_is_a_doubt():
    ratio = 2 + Estimate(1, 0.01) / Estimate(0.2, 0.1)
    with pytest.warns(latdiff.LatdiffWarning, match="not-linear.*divisor"):
        assert ratio.error > 2
    assert not ratio.trusted and not (2 * Estimate(1, np.nan)).trusted
