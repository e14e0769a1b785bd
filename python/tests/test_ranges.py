"""One model for a range of couplings."""

import pytest
from checks import assert_agrees

import latdiff


def test_a_list_of_ensembles_trains_a_model_that_draws_between_them():
    ends = [latdiff.generate("u1", (2, 2), beta=beta, n=2048) for beta in (0.5, 1.5)]
    model = latdiff.train(ends, updates=200, width=8)
    drawn = model.sample(n=1024, at={"beta": 1.0})

    assert drawn.couplings == {"beta": 1.0}
    # The sum over n of I_n(1)^4, times the volume of 8 angles.
    assert_agrees(drawn.measure().log_z, 15.72334, largest_error=0.05)
    with pytest.raises(latdiff.BadInputError, match="outside the model's range"):
        model.sample(at={"beta": 2.0})
