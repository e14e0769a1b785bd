"""Exact sampling of lattice field theories with symmetry-preserving diffusion models.

    drawn = latdiff.sample("phi4-8", n=1024, seed=1)
    results = drawn.measure()
    print(results.ess, results.log_z, results["binder"])

Each function runs the command of its name in Java. It takes every flag of that command as a
keyword, with underscores for hyphens, and ``lambda_``, ``from_`` and ``with_`` for Python's words.
"""

from ._curves import Curve, FreeEnergy, Scan, free_energy, scan
from ._ensembles import Ensemble, Model, Report, report, sample
from ._errors import BadInputError, LatdiffError, LatdiffWarning
from ._estimates import Correlator, Estimate
from ._export import export
from ._fits import Fit, fit
from ._race import Race, race
from ._results import Check, Results
from ._samples import correlator, jackknife, mean_and_covariance
from ._steps import Run, analyze, check, generate, import_fields, improve, load, measure, run, train
from ._theories import Theory
from ._work import VERSION as __version__

__all__ = [
    "BadInputError",
    "Check",
    "Correlator",
    "Curve",
    "Ensemble",
    "Estimate",
    "Fit",
    "FreeEnergy",
    "LatdiffError",
    "LatdiffWarning",
    "Model",
    "Race",
    "Report",
    "Results",
    "Run",
    "Scan",
    "Theory",
    "__version__",
    "analyze",
    "check",
    "correlator",
    "export",
    "fit",
    "free_energy",
    "generate",
    "import_fields",
    "improve",
    "jackknife",
    "load",
    "mean_and_covariance",
    "measure",
    "race",
    "report",
    "run",
    "sample",
    "scan",
    "train",
]
