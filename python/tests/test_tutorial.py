"""Runs the code of the tutorial and the README as it stands there."""

import re
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from checks import assert_agrees

CHECKOUT = Path(__file__).resolve().parents[2]

# This is a note, which leaves every number as it stands. Any doubt is an error here.
pytestmark = pytest.mark.filterwarnings("ignore:.left-plain")


def run(page):
    matplotlib.use("agg")
    names = {}
    text = (CHECKOUT / page).read_text(encoding="utf-8")
    for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(compile(block, page, "exec"), names)
    return names


@pytest.fixture(scope="module")
def mass():
    """log C(1)/C(2) on 16x32 and its error, by reweighting a free field of about that mass."""
    m2, g, heavier = 0.05, 0.07, 0.17
    random = np.random.default_rng(7)
    space, time = (4 * np.sin(np.pi * np.arange(size) / size) ** 2 for size in (16, 32))
    spectrum = heavier + space[:, None] + time
    free = np.fft.ifft(1 / spectrum[0]).real[1:3] / 16
    masses = []
    for _ in range(20):
        white = np.fft.rfft2(random.normal(size=(2000, 16, 32)))
        phi = np.fft.irfft2(white / np.sqrt(spectrum[:, :17]))
        logs = (g * np.cos(2 * phi) + (heavier - m2) * phi**2 / 2).sum((1, 2))
        weights, slices = np.exp(logs - logs.max()), phi.mean(1)
        pairs = np.stack([(slices * np.roll(slices, t, 1)).mean(1) for t in (1, 2)], 1)
        # The free field's own correlator is known, so only the change has noise.
        near, far = free + np.average(pairs, 0, weights) - pairs.mean(0)
        masses.append(np.log(near / far))
    return np.mean(masses), np.std(masses, ddof=1) / np.sqrt(len(masses))


def test_the_tutorial_finds_the_mass_that_gaussian_fields_give(mass):
    names = run("docs/tutorial.md")
    assert names["fit"].trusted and mass[1] < 0.002
    assert_agrees(names["fit"].mass, *mass, largest_error=0.002)
    assert names["improved"].correlators["phi"].gain[4] > 1000
    assert Path("sine-gordon.png").read_bytes().startswith(b"\x89PNG")


def test_the_readme_finds_it_too_and_measures_a_shipped_model(mass):
    names = run("README.md")
    assert_agrees(names["fit"].mass, *mass, largest_error=0.002)
    assert_agrees(names["results"].log_z, 239.593, 0.005, largest_error=0.02)
