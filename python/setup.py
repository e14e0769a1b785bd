"""Builds latdiff's jars with Maven, and puts them into the wheel or the source archive."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parent


def add_jars(package: Path) -> None:
    """A source archive has its jars already, and a checkout builds them."""
    if (HERE / "src/latdiff/jars").is_dir():
        return
    maven = shutil.which("mvn")
    if maven is None or not (CHECKOUT / "cli/pom.xml").is_file():
        raise SystemExit(
            "latdiff: building the wheel needs the whole repository, a JDK 17 or later, and Maven"
            " on the PATH; install those, or install a wheel that is built already"
        )
    options = "-B -q -Dquick -Dmaven.test.skip -Dassembly.skipAssembly -Dbuild.folder=target/wheel"
    command = [maven, *options.split(), "-pl", "cli", "-am", "clean", "package"]
    # With this and .mvn/jvm.config, Maven fits under the ulimit -v of a login node.
    subprocess.run(command, cwd=CHECKOUT, env={**os.environ, "MALLOC_ARENA_MAX": "1"}, check=True)
    built = CHECKOUT / "cli/target/wheel"
    shutil.rmtree(package / "jars", ignore_errors=True)
    shutil.copytree(built / "lib", package / "jars")
    shutil.copy(built / "latdiff-cli.jar", package / "jars")
    shutil.copy(CHECKOUT / "cli/src/main/dist/bin/jvm-flags.txt", package / "jars")
    shutil.copytree(built / "classes/META-INF/licenses", package / "jars/licenses")
    shutil.copy(CHECKOUT / "LICENSE", package / "jars")


class BuildWithJars(build_py):
    def run(self) -> None:
        super().run()
        add_jars(Path(self.build_lib, "latdiff"))


class SourceWithJars(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        add_jars(Path(base_dir, "src/latdiff"))


setup(cmdclass={"build_py": BuildWithJars, "sdist": SourceWithJars})
