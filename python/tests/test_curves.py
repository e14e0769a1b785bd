"""Scans, the free energy, races and exports."""

import math

import numpy as np
import pytest
from matplotlib.figure import Figure

import latdiff


def free_log_z(kappa, extent=4):
    cosines = np.cos(2 * np.pi * np.arange(extent) / extent)
    return np.sum(np.log(np.pi / (1 - kappa * np.add.outer(cosines, cosines)))) / 2


def test_chains_give_the_free_energy_of_the_free_field():
    curve = latdiff.free_energy(
        vary={"kappa": np.linspace(0.1, 0.3, 3)},
        theory="phi4",
        lattice=(4, 4),
        at={"lambda_": 0},
        n=256,
    )
    assert curve.trusted and curve.values.tolist() == [0.1, 0.2, 0.3]
    for kappa, log_z in zip(curve.values, curve.log_z):
        assert abs(log_z.value - free_log_z(kappa)) < 4 * log_z.error < 0.002
    # Neighbours share most of their integral, so their difference is the better known.
    assert (curve.log_z[2] - curve.log_z[1]).error < math.hypot(*curve.log_z.error[1:])
    assert curve.to_pandas().loc[0.2, "slope"] == curve.slope.value[1]
    ax = curve.plot("curvature", ax=Figure().subplots())
    assert ax.lines[0].get_ydata().tolist() == curve.curvature.value.tolist()
    assert "kappa" in repr(curve) and "<table>" in curve._repr_html_()


def test_a_model_gives_it_for_a_nearby_coupling():
    curve = latdiff.free_energy("phi4-8", {"kappa": [0.67, 0.672]}, n=512)
    assert abs(curve.log_z[0].value - 60.306) < 4 * math.hypot(curve.log_z[0].error, 0.002) < 0.05


@pytest.mark.parametrize(
    "vary, words",
    [(None, "must be a dict"), ({"kappa": []}, "no values"), ({"a": [1], "b": [1]}, "several")],
)
def test_what_varies_must_be_one_coupling(vary, words):
    with pytest.raises(latdiff.BadInputError, match=words):
        latdiff.free_energy("phi4-8", vary)


def test_a_scan_of_a_python_theory_has_points_and_curves():
    theory = latdiff.Theory(lambda phi, k: k * phi**2 / 2, couplings={"k": 1.0})
    scan = latdiff.scan(theory, {"lattice": [(2, 2), (2, 3)], "k": [1, 2]}, no_model=True)
    assert scan.trusted and scan.key == "k" and scan.lines == ["2x2", "2x3"]
    assert scan.points("phi2", "2x3").value[1] == scan["lattice-2x3_k-2"]["phi2"].value
    curve = scan.curve("phi2", "2x2")
    assert len(curve.values) > 2 and np.all(curve.error < 0.01)
    assert np.all(abs(curve.value - 1 / curve.values) < 4 * curve.error)
    assert scan.to_pandas()["k"].tolist() == [1, 2, 1, 2]
    ax = scan.plot("phi2", ax=Figure().subplots())
    assert [text.get_text() for text in ax.get_legend().get_texts()] == scan.lines
    with pytest.raises(latdiff.BadInputError, match="2x2, 2x3"):
        scan.curve("phi2")
    with pytest.raises(latdiff.BadInputError, match="no estimate is called 'phi3'"):
        scan.plot("phi3")

    # An earlier release wrote no scan.json.
    (scan.path / "scan.json").unlink()
    again = latdiff.load(scan.path)
    assert isinstance(again, latdiff.Scan) and repr(again) == repr(scan)
    assert again.curve("phi2", "2x2").value.tolist() == curve.value.tolist()
    assert "<svg" in again.report().path.read_text(encoding="utf-8")


@pytest.mark.filterwarnings("ignore::latdiff.LatdiffWarning")
def test_a_race_has_a_rate_for_each_side():
    race = latdiff.race("u1-16-b1", lattice=(4, 4), seconds=0.05)
    assert race.rates["plaquette"]["model"] > 0 and race.rates["plaquette"]["plain_hmc"] > 0
    assert "thermodynamic_integration" in race.to_pandas().loc["log_z"].dropna()
    assert "plain_hmc" in repr(race)


@pytest.mark.filterwarnings("ignore::latdiff.LatdiffWarning")
def test_exported_fields_come_back_as_they_were():
    chains = latdiff.generate("su2", (2, 2, 2, 2), beta=2, n=8, chains=1)
    files = latdiff.export(chains, format="ildg")
    back = latdiff.import_fields(files, theory="su2", beta=2)
    assert np.allclose(back.fields, chains.fields, atol=1e-6)
