"""An assertion and a theory that many tests share."""

import math

from latdiff import Estimate

# A free field in two dimensions, and its mass.
KAPPA = 0.45
MASS = math.acosh(1 / KAPPA - 1)


def assert_agrees(
    estimate: Estimate, truth: float, truth_error: float = 0.0, *, largest_error: float
) -> None:
    """Within four errors of the truth, with an error small enough for that to mean something."""
    assert 0 < estimate.error < largest_error, f"{estimate} needs an error below {largest_error}"
    allowed = 4 * math.hypot(estimate.error, truth_error)
    assert abs(estimate.value - truth) < allowed, f"{estimate} disagrees with {truth}"
