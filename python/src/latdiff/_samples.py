"""Estimates from rows of your own, and as samples or matrices for other programs."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _work
from ._call import warn
from ._errors import BadInputError, LatdiffWarning
from ._estimates import Correlator, Estimate, vector_of
from ._fluctuations import Array, aligned, as_written, noises
from ._steps import analyze

# Bins of this many tau_int leave the jackknife's error about 5% too small.
_SHORTEST_BIN = 10


def _vector(estimates: Any) -> Correlator:
    if isinstance(estimates, Correlator):
        return estimates
    many = estimates.values() if isinstance(estimates, Mapping) else estimates
    entries = list(many) if isinstance(many, Iterable) else [many]
    entries = [
        one for each in entries for one in (each if isinstance(each, Correlator) else [each])
    ]
    for each in entries:
        if not isinstance(each, Estimate):
            raise BadInputError(f"a {type(each).__name__} is no estimate; give only estimates")
    return vector_of(entries)


def are_estimates(given: Any) -> bool:
    listed = isinstance(given, (list, tuple)) or (isinstance(given, np.ndarray) and given.ndim > 0)
    return listed and any(isinstance(each, Estimate) for each in given[:1])


def correlator(
    rows: ArrayLike | Iterable[Estimate] | Mapping[str, Estimate], chains: int = 1
) -> Correlator:
    """A correlator of your own, from an array with a row for each field and a column for each time.

    The rows follow their Markov chain, and so many equal ``chains`` lie end to end. Estimates in
    the order of their times will also do, such as those from ``analyze``.
    """
    given: Any = list(rows.values()) if isinstance(rows, Mapping) else rows
    if isinstance(given, Iterable) and not hasattr(given, "shape") and not _work.is_path(given):
        given = list(given)
    if are_estimates(given):
        return _vector(given)
    if _work.is_path(rows) or isinstance(rows, Mapping):
        return _vector(analyze(cast(Any, rows)))
    array = _work.numbers("rows", given)
    if array.ndim != 2 or array.dtype.kind == "c":
        raise BadInputError(
            "rows must be real, with a row for each field and a column for each time; take the"
            " real part, or reshape them"
        )
    if not isinstance(chains, numbers.Integral) or chains < 1 or len(array) % chains:
        raise BadInputError(f"chains is {chains!r}; give a number that divides {len(array)} rows")
    labels = np.repeat(np.arange(chains), len(array) // chains)
    history = np.column_stack([array, labels])
    return _vector(analyze(history, **as_written(array.shape[1])))


def mean_and_covariance(
    estimates: Iterable[Estimate] | Mapping[str, Estimate],
) -> tuple[Array, Array]:
    """The values of any estimates, and their covariance, as ``gvar.gvar`` takes them."""
    vector = _vector(estimates)
    return vector.value, vector.covariance


def jackknife(estimates: Any, bins: int = 50) -> Array:
    """The values of an estimate, or of several in columns, without each bin of fields in turn.

    They hold to first order. Samples with the same ``bins`` line up from call to call, and the
    error is the square root of ``bins - 1`` times their standard deviation.
    """
    vector = _vector(estimates)
    if not isinstance(bins, numbers.Integral) or bins < 2:
        raise BadInputError(f"bins is {bins!r}; give a whole number of 2 or more")
    forms = vector._forms()
    if any(
        not primary.has_fields() and primary.noise.error > 0
        for form in forms
        for primary in form.slopes
    ):
        raise BadInputError(
            "one of these estimates came with an error and no fields to leave out; use"
            " mean_and_covariance instead"
        )
    found = noises(forms)
    known = np.flatnonzero(np.isfinite([noise.error for noise in found]))
    samples = np.full((bins, len(vector)), np.nan)
    samples[:, known] = vector.value[known]
    for columns, parts, shares in aligned([forms[index] for index in known]):
        if not parts[0].replicas:
            continue
        size = len(shares)
        if bins > size:
            raise BadInputError(f"bins is {bins}, and there are {size} fields; give fewer")
        edges = np.arange(bins + 1) * size // bins
        left = 1 - np.diff(edges)[:, None] / size
        samples[:, known[columns]] -= np.add.reduceat(shares, edges[:-1]) / left
        slowest = max(found[known[column]].tau_int or 0.5 for column in columns)
        if slowest > 0.6 and size / bins < _SHORTEST_BIN * slowest:
            text = (
                f"bins of {size // bins} fields are short beside tau_int = {slowest:.1f}, so these"
                " samples scatter too little; give fewer bins"
            )
            warn(LatdiffWarning(text, "too-short"))
    return samples[:, 0] if isinstance(estimates, Estimate) else samples
