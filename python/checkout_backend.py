"""Lets pip install from the top of the repository, by building in python/."""

import os

from setuptools.build_meta import build_wheel, get_requires_for_build_wheel

__all__ = ["build_wheel", "get_requires_for_build_wheel"]

os.chdir(os.path.dirname(os.path.abspath(__file__)))
