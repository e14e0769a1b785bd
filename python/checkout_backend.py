"""Lets pip and build work from the top of the repository, by building in python/."""

from __future__ import annotations

import os
from typing import Any

from setuptools import build_meta


def _in_python(hook: str, *arguments: Any) -> Any:
    before = os.getcwd()
    os.chdir(os.path.dirname(os.path.abspath(__file__)))
    try:
        return getattr(build_meta, hook)(*arguments)
    finally:
        os.chdir(before)


def get_requires_for_build_wheel(config_settings: Any = None) -> Any:
    return _in_python("get_requires_for_build_wheel", config_settings)


def get_requires_for_build_sdist(config_settings: Any = None) -> Any:
    return _in_python("get_requires_for_build_sdist", config_settings)


def build_wheel(
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> Any:
    return _in_python("build_wheel", os.path.abspath(wheel_directory), config_settings)


def build_sdist(sdist_directory: str, config_settings: Any = None) -> Any:
    return _in_python("build_sdist", os.path.abspath(sdist_directory), config_settings)
