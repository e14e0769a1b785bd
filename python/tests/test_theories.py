"""Actions as numpy functions: what is recorded, what is refused, and what Java makes of it."""

import math
import pickle
from pathlib import Path

import numpy as np
import pytest
from checks import assert_agrees

import latdiff
from latdiff import Theory


def oscillator(phi, m2):
    kinetic = sum((np.roll(phi, -1, mu) - phi) ** 2 for mu in range(phi.ndim))
    return (kinetic + m2 * phi**2) / 2


def skewed(phi, lambda_, g):
    s = np.zeros_like(phi)
    s += np.sum([np.square(phi - np.roll(phi, (1, -2), (0, -1))), phi**2], axis=0)
    s += np.cos(np.stack([np.roll(phi, 1, mu) for mu in (0, 1)]) - phi).sum(0)
    bent = np.logaddexp(phi, -np.roll(np.tanh(phi * np.roll(phi, 1, 0)), 2, axis=1))
    return s - -np.cos(g) * bent / (2 / lambda_) + lambda_ * (-phi) ** 4 + 2.0 ** -(phi**2)


def xy(theta, c):
    return -c["beta"] * sum(np.cos(theta - np.roll(theta, 1, mu)) for mu in (0, 1))


def tilted(n, beta, h):
    bonds = (n * (np.roll(n, 1, 0) + np.roll(n, 1, 1) / 2)).sum(-1)
    twist = np.cross(n, np.roll(n, 1, 0))[..., 2]
    return -beta * bonds - n @ np.array([h, 0, 0]) + twist / 5


def scalars(phi, g):
    step = np.roll(phi, -1, 0) - phi
    length = np.linalg.norm(phi, axis=-1, keepdims=True)
    return np.einsum("...a,...a", step, step) + np.mean(g * (length * phi) ** 2 + phi**2, -1)


@pytest.mark.parametrize(
    "action, field, components, couplings, lattice",
    [
        (skewed, "real", None, {"lambda_": 0.3, "g": 0.7}, (3, 5)),
        (xy, "angle", None, {"beta": 0.5}, (3, 4)),
        (tilted, "unit-vector", 3, {"beta": 0.5, "h": 0.2}, (4, 3)),
        (scalars, "vector", 2, {"g": 0.4}, (6,)),
    ],
)
@pytest.mark.filterwarnings("ignore::latdiff.LatdiffWarning")
def test_java_has_the_action_of_the_function(action, field, components, couplings, lattice):
    theory = Theory(action, field, couplings, components=components)
    chains = latdiff.generate(
        theory, lattice, n=64, seed=1, thermalisation=20, thinning=1, plain=True
    )
    given = {"c": couplings} if action is xy else couplings
    own = np.mean([action(phi, **given) for phi in np.asarray(chains.fields, float)])
    assert chains.measure()["action_density"].value == pytest.approx(own, rel=1e-6)


def test_an_oscillator_has_its_exact_moments_at_other_couplings():
    observables = {"hop": lambda phi: phi * np.roll(phi, 1), "potential": "m2*phi^2/2"}
    theory = Theory(oscillator, couplings={"m2": 0.1}, observables=observables)
    found = latdiff.generate(pickle.loads(pickle.dumps(theory)), 16, m2=1, n=2048, seed=1).measure()
    p = 2 * np.pi * np.arange(16) / 16
    propagator = 1 / (3 - 2 * np.cos(p))
    assert_agrees(found["hop"], np.mean(propagator * np.cos(p)), largest_error=0.01)
    assert_agrees(2 * found["potential"], propagator.mean(), largest_error=0.01)


def test_what_is_recorded_reads_as_one_would_type_it():
    text = Theory(oscillator, couplings={"m2": 1}).toml(2)
    assert 'action = "((phi[1,0] - phi)^2 + (phi[0,1] - phi)^2 + m2*phi^2)/2"' in text
    chain = Theory(lambda n: -np.sum(n * np.roll(n, 1, 0), axis=1), "unit-vector", components=50)
    assert repr(chain) == "<theory formula: -dot(phi, phi[-1])>"


def test_a_formula_and_its_file_serve_as_theories():
    typed = Theory("((phi[1] - phi)^2 + m2*phi^2)/2", couplings={"m2": 2}, name="ring")
    Path("ring.toml").write_text(typed.toml())
    fields = np.random.default_rng(1).normal(size=(512, 8))
    spectrum = 3 - 2 * np.cos(2 * np.pi * np.arange(5) / 8)
    fields = np.fft.irfft(np.fft.rfft(fields) / np.sqrt(spectrum))
    for theory in typed, "ring.toml":
        own = latdiff.import_fields(fields, theory=theory, lattice=8, couplings={"m2": 1})
        assert (own.theory, own.couplings) == ("ring", {"m2": 1})


def test_a_run_takes_a_theory():
    theory = Theory(oscillator, couplings={"m2": 2})
    found = latdiff.run(theory, lattice=(8,), m2=1, updates=100, seed=1)
    spectrum = 3 - 2 * np.cos(2 * np.pi * np.arange(8) / 8)
    assert_agrees(found.log_z, np.log(2 * np.pi / spectrum).sum() / 2, largest_error=0.02)
    c = found.correlators["phi"]
    assert_agrees((c[0] + c[2]) / (2 * c[1]), 1.5, largest_error=0.2)
    assert_agrees(np.cosh(found.fit.mass), 1.5, largest_error=0.2)


def changing(phi):
    same = phi
    phi *= 2
    return same**2


@pytest.mark.parametrize(
    "action, words",
    [
        (lambda phi: np.fft.fftn(phi), r"np\.fft\.fftn cannot be traced.*train\(fields, forces"),
        (lambda phi: np.floor(phi), r"np\.floor cannot"),
        (lambda phi: np.where(phi > 0, phi, 0), "a comparison"),
        (lambda phi: phi**2 if phi else 0, "a branch.*in the line .*if phi else"),
        (lambda phi: math.cos(phi), "module math"),
        (lambda phi: np.sum(phi**2), "a sum along the lattice.*density at each site"),
        (lambda phi: phi[1:] - phi[:-1], "a slice along the lattice.*np.roll"),
        (lambda phi: phi**2 / phi.shape[0], "an extent of the lattice"),
        (lambda phi: np.ones((7, 5)) * phi, "varies along the lattice"),
        (lambda phi: np.exp(1j * phi), "a complex number"),
        (lambda phi: np.asarray(phi, float) ** 2, "a conversion to an array"),
        (lambda phi: np.roll(phi, 1, 4), "axis 4 of an array with 4"),
        (lambda phi, g: g * phi**2, "takes g; give its value"),
        (lambda phi: None, "its result, a NoneType"),
        (changing, "differs from what was recorded"),
    ],
)
def test_what_cannot_be_traced_is_named(action, words):
    with pytest.raises(latdiff.BadInputError, match=words):
        Theory(action)


def test_slips_in_couplings_and_axes_are_caught():
    with pytest.raises(latdiff.BadInputError, match="nothing depends on the coupling g"):
        Theory(oscillator, couplings={"m2": 1, "g": 2})
    with pytest.raises(latdiff.BadInputError, match="end with .sum"):
        Theory(lambda phi: phi**2, "vector", components=2)
    planar = Theory(xy, "angle", {"beta": 1})
    with pytest.raises(latdiff.BadInputError, match="axis 1 of an array with 1"):
        latdiff.generate(planar, 8)
    with pytest.warns(latdiff.LatdiffWarning, match="couples no sites along axis 2"):
        planar.toml(3)
    with pytest.warns(latdiff.LatdiffWarning, match="which holds the components"):
        Theory(lambda phi: oscillator(phi, 1).sum(-1), "vector", components=2).toml()
