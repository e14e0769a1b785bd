"""A ring of spins in a field, which lives in Python and which a transfer matrix solves."""

import numpy as np
import pytest
from checks import assert_agrees

import latdiff

SITES, COUPLING, FIELD = 8, 0.9, 0.4


def action(theta):
    theta = np.asarray(theta, float)
    return -(COUPLING * np.cos(theta - np.roll(theta, 1, 1)) + FIELD * np.cos(theta)).sum(1)


def force(theta):
    bonds = np.sin(np.roll(theta, 1, 1) - theta) + np.sin(np.roll(theta, -1, 1) - theta)
    return COUPLING * bonds - FIELD * np.sin(theta)


def metropolis(seed, count):
    """The last field of each of many independent chains."""
    random = np.random.default_rng(seed)
    theta = random.uniform(-np.pi, np.pi, (count, SITES))
    for site in list(range(SITES)) * 40:
        moved = theta.copy()
        moved[:, site] = random.uniform(-np.pi, np.pi, count)
        accepted = np.log(random.random(count)) < action(theta) - action(moved)
        theta[accepted] = moved[accepted]
    return theta


@pytest.fixture(scope="module")
def fields():
    return metropolis(1, 4096)


@pytest.mark.filterwarnings("ignore:.heavy-tail")
def test_angles_give_the_transfer_matrixs_results(fields):
    angles = np.linspace(-np.pi, np.pi, 64, endpoint=False)
    step = np.exp(COUPLING * np.cos(angles[:, None] - angles) + FIELD * np.cos(angles))
    ring = np.linalg.matrix_power(step * 2 * np.pi / 64, SITES)

    model = latdiff.train(
        fields, forces=force(fields), geometry="angle-sites", symmetries={"sign_flip"}, updates=400
    )
    drawn = model.sample(n=2048, seed=1)
    found = drawn.measure(action=action(drawn.fields), observables={"cos": np.cos(drawn.fields)})
    assert found.ess > 0.8
    assert_agrees(found.log_z, np.log(ring.trace()), largest_error=0.012)
    cosine = found.correlators["cos"][3]
    exact = ring.diagonal() @ np.cos(angles) / ring.trace()
    assert_agrees(cosine, exact, largest_error=0.025)

    fresh = latdiff.import_fields(metropolis(2, 512), geometry="angle-sites")
    checked = latdiff.check(
        model, fresh, action=action(fresh.fields), draws=drawn, draws_action=action(drawn.fields)
    )
    assert checked.trusted and checked.ess > 0.8
    with pytest.warns(latdiff.LatdiffWarning, match="few-samples"):
        drawn.measure(action=-action(drawn.fields))


@pytest.mark.parametrize("factor, found", [(-1, "-(1.0|0.9)"), (2, "(2.0|1.9)")])
def test_wrong_forces_are_caught(fields, factor, found):
    with pytest.raises(latdiff.BadInputError, match=f"Schwinger-Dyson.* are {found}.* out forces"):
        latdiff.train(fields, forces=factor * force(fields), geometry="angle-sites")


def test_angles_are_not_taken_for_real_numbers(fields):
    with pytest.raises(latdiff.BadInputError, match="give geometry angle-sites"):
        latdiff.train(fields)
