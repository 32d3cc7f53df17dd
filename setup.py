"""Builds the program with CMake, and puts it into the wheel twice: as the command `recount`, which so starts
without Python, and inside the package, which so finds it wherever pip has put the two."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.install_scripts import install_scripts

SOURCE = Path(__file__).resolve().parent


def cmake(*arguments: object) -> None:
    if not shutil.which("cmake"):
        raise SystemExit("recount needs CMake to build. On Debian: apt-get install cmake")
    if subprocess.run(["cmake", *map(str, arguments)]).returncode != 0:
        raise SystemExit("CMake failed, and says why above. docs/install.md lists what recount needs.")


def install_program(build_folder: str, prefix: Path) -> None:
    """Makes bin/recount, bin/aigcount, and libexec/recount with its module.

    The module is not in lib, which `pip install --target` would drop.
    """
    shutil.rmtree(prefix, ignore_errors=True)
    cmake("--install", build_folder, "--component", "program", "--strip", "--prefix", prefix.resolve())


class BuildProgram(build_ext):  # type: ignore[misc]
    def run(self) -> None:
        layout = ["-DCMAKE_INSTALL_BINDIR=bin", "-DCMAKE_INSTALL_LIBDIR=libexec"]
        wishes = shlex.split(os.environ.get("CMAKE_ARGS", ""))
        cmake("-S", SOURCE, "-B", self.build_temp, "-DRECOUNT_TESTS=OFF", *wishes, *layout)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1
        cmake("--build", self.build_temp, "--target", "recount", "aigcount", "--parallel", jobs)
        package = SOURCE / "clients/python/recount" if self.inplace else Path(self.build_lib, "recount")
        install_program(self.build_temp, package / "_program")

    def get_outputs(self) -> list[str]:
        return []

    def get_output_mapping(self) -> dict[str, str]:
        return {}


class InstallCommand(install_scripts):  # type: ignore[misc]
    def run(self) -> None:
        self.run_command("build_ext")
        build_folder = self.get_finalized_command("build_ext").build_temp
        staged = Path(build_folder, "staged")
        install_program(build_folder, staged)
        shutil.copytree(staged / "bin", self.install_dir, dirs_exist_ok=True)
        if (staged / "libexec").exists():
            data = Path(self.get_finalized_command("install_data").install_dir)
            shutil.copytree(staged / "libexec", data / "libexec", dirs_exist_ok=True)
        self.outfiles = [str(Path(self.install_dir, program.name)) for program in (staged / "bin").iterdir()]


class WithProgram(Distribution):  # type: ignore[misc]
    def has_scripts(self) -> bool:
        """Or else an editable installation would go without the command."""
        return True


setup(
    distclass=WithProgram,
    scripts=[],
    # An extension is what makes setuptools call build_ext, and tag the wheel with its platform.
    ext_modules=[Extension("recount._program", sources=[])],
    cmdclass={"build_ext": BuildProgram, "install_scripts": InstallCommand},
    options={"build": {"build_base": "build-pip"}},
)
