"""The tests run against the installed wheel, outside the checkout."""

import os

import pytest
from checks import KAPPA

import latdiff


@pytest.fixture(scope="session", autouse=True)
def _work(tmp_path_factory):
    os.environ["LATDIFF_WORK"] = str(tmp_path_factory.mktemp("work"))


@pytest.fixture(autouse=True)
def _in_a_directory_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def drawn(_work):
    return latdiff.sample("phi4-8", n=1024, seed=1)


@pytest.fixture(scope="session")
def results(drawn):
    return drawn.measure()


@pytest.fixture(scope="session")
def free(_work):
    return latdiff.generate("phi4", (4, 16), kappa=KAPPA, lambda_=0, n=8192, seed=3)
