"""Fits of every kind of correlator, and their plots."""

import sys

import numpy as np
import pytest
from checks import MASS, assert_agrees
from matplotlib.figure import Figure

import latdiff


@pytest.fixture(scope="module")
def rows():
    """Two states on an open time, with noise that is correlated from time to time."""
    t = np.arange(14)
    noise = np.random.default_rng(1).normal(size=(600, 14)).cumsum(1) / np.sqrt(1 + t)
    return (2 * np.exp(-0.3 * t) + np.exp(-1.1 * t)) * (1 + 0.05 * noise)


@pytest.fixture(scope="module")
def fitted(free):
    return free.fit(times=(1, 5), states=1)


def test_an_ensemble_gives_the_free_mass_and_its_correlations(fitted):
    assert fitted.trusted and fitted.times == (1, 5) and "t = 1 to 5" in repr(fitted)
    assert_agrees(fitted.mass, MASS, largest_error=0.03)
    # The fitted curve passes close to a point that it was fitted to, and moves with it.
    point = fitted.correlator[1]
    curve = fitted.amplitude * (np.exp(-fitted.mass) + np.exp(-15 * fitted.mass))
    assert_agrees(curve - point, 0, largest_error=point.error / 2)


def test_a_derived_correlator_is_fitted_as_its_ensemble_is(fitted):
    scaled = (3 * fitted.correlator).fit(times=(1, 5), states=1)
    assert scaled.mass.value == pytest.approx(fitted.mass.value, abs=fitted.mass.error / 10)
    assert scaled.mass.error == pytest.approx(fitted.mass.error, rel=0.1)
    ratio = scaled.amplitude / fitted.amplitude
    assert_agrees(ratio, 3, largest_error=0.1 * scaled.amplitude.error / fitted.amplitude.value)


def test_an_array_gives_the_lighter_of_two_states(rows):
    fit = latdiff.fit(rows)
    assert fit.trusted
    assert_agrees(fit.mass, 0.3, largest_error=0.002)
    assert_agrees(fit.mass - fit.effective_mass()[10], 0, largest_error=0.002)


def test_independent_ensembles_add_their_errors_in_a_ratio(rows):
    a, b = latdiff.correlator(rows[:300]), latdiff.correlator(
        rows[300:] * np.exp(0.1 * np.arange(14))
    )
    fit = (a / b).fit(times=(2, 9), states=1, boundary="open")
    assert_agrees(fit.mass, 0.1, largest_error=0.002)
    assert fit.mass.error == pytest.approx((fit.mass + 1e-9 * a[0]).error, rel=0.05)


def test_what_has_no_fields_or_no_range_is_refused(rows):
    with pytest.raises(latdiff.BadInputError, match="errors and no fields"):
        latdiff.fit([latdiff.Estimate(2.0**-t, 0.01) for t in range(6)])
    with pytest.raises(latdiff.BadInputError, match="the first and the last"):
        latdiff.fit(rows, times=4)


def test_a_periodic_correlator_is_drawn_folded_and_as_far_as_its_signal(fitted):
    c = fitted.correlator
    ax = c.plot(Figure().subplots(), fit=fitted)
    t, drawn = ax.containers[0].lines[0].get_data()
    assert 4 < len(t) <= 9 and list(drawn) == list(c.value[: len(t)])
    assert drawn[-1] > 2 * c.error[len(t) - 1]
    assert ax.get_yscale() == "log" and "$C(t)$" in ax.get_ylabel()


def test_an_effective_mass_has_its_fitted_band(fitted):
    ax = fitted.plot(Figure().subplots(), label="plain")
    heights = ax.collections[-1].get_paths()[0].vertices[:, 1]
    assert (heights.min(), heights.max()) == pytest.approx(
        (fitted.mass.value - fitted.mass.error, fitted.mass.value + fitted.mass.error)
    )
    assert any(str(fitted.mass) in text.get_text() for text in ax.get_legend().get_texts())
    ax.figure.savefig("fit.png")


def test_a_missing_matplotlib_is_named(results, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        results.correlators["phi"].plot()
