from pathlib import Path

import numpy as np
import pytest


@pytest.fixture(autouse=True)
def _in_the_checkout(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])


@pytest.fixture
def x():
    return np.arange(60.0)


@pytest.fixture
def ys(x):
    """Three curves that bend at 20 and 40."""
    return np.minimum(20, np.minimum(x, 60 - x)) + np.random.default_rng(1).normal(0, 0.05, (3, len(x)))
