"""Runs the code of the tutorial and the README as it stands there."""

import re
from pathlib import Path

import matplotlib
import numpy as np
from checks import assert_agrees

CHECKOUT = Path(__file__).resolve().parents[2]


def run(page):
    names = {}
    text = (CHECKOUT / page).read_text(encoding="utf-8")
    for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(compile(block, page, "exec"), names)
    return names


def by_gaussian_fields(mass2, g, batches, size):
    """Means and errors of log Z, cos 2φ and C(4), by reweighting a free field of a larger mass."""
    random, heavier = np.random.default_rng(7), mass2 + 2.3 * g
    squares = 4 * np.sin(np.pi * np.arange(8) / 8) ** 2
    spectrum = heavier + squares[:, None] + squares
    rows = []
    for _ in range(batches):
        white = np.fft.rfft2(random.normal(size=(size, 8, 8)))
        phi = np.fft.irfft2(white / np.sqrt(spectrum[:, :5]))
        cosine, slices = np.cos(2 * phi).mean((1, 2)), phi.mean(1)
        weights = np.exp(64 * g * cosine + (heavier - mass2) * (phi**2).sum((1, 2)) / 2)
        far = (slices * np.roll(slices, 4, 1)).mean(1)
        log_z = np.log(2 * np.pi / spectrum).sum() / 2 + np.log(weights.mean())
        rows.append([log_z, *(np.average(each, weights=weights) for each in (cosine, far))])
    return zip(np.mean(rows, 0), np.std(rows, 0, ddof=1) / np.sqrt(batches))


def test_sine_gordon_agrees_with_reweighted_gaussian_fields():
    matplotlib.use("agg")
    names = run("docs/tutorial.md")
    own = names["own"]
    assert names["results"].trusted and own.trusted and own.ess > 0.9
    found = [own.log_z, own["cos"], own.correlators["slices"][4]]
    truths = by_gaussian_fields(names["mass2"], names["g"], 50, 20000)
    for estimate, truth, largest in zip(found, truths, [0.006, 0.003, 0.003]):
        assert_agrees(estimate, *truth, largest_error=largest)
    assert Path("correlator.png").read_bytes().startswith(b"\x89PNG")


def test_the_readme_measures_a_shipped_model():
    results = run("README.md")["results"]
    assert_agrees(results.log_z, 239.593, 0.005, largest_error=0.02)
