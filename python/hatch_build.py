"""Puts the jars into the wheel, with the native engine in them, and writes the module of options."""

import os
import platform
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

CHECKOUT = Path(__file__).resolve().parent.parent
BUILT = CHECKOUT / "java/cli/target/segfit"
JAR = BUILT / "lib/segfit-cli.jar"
CMAKE_SETTINGS = CHECKOUT / "java/core/target/native/CMakeCache.txt"
SOURCES = ("pom.xml", "CMakeLists.txt", "native/include/*", "native/src/**/*", "java/*/pom.xml", "java/*/src/main/**/*")


class Jars(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if not is_current():
            maven = [tool("mvn"), "-B", "-q", "-pl", "java/cli", "-am", "package"]
            subprocess.run([*maven, "-Dmaven.test.skip", "-DskipTests", "-Drelease.skip"], cwd=CHECKOUT, check=True)
        options = subprocess.check_output([tool("java"), "-cp", JAR, "io.segfit.cli.python.Commands"])
        Path(self.root, "src/segfit/_options.py").write_bytes(options)
        for folder in (BUILT / "lib", BUILT / "licenses"):
            if folder.exists():
                build_data["force_include"][str(folder)] = f"segfit/{folder.name}"
        build_data.update(pure_python=False, tag=f"py3-none-{platform_tag()}")


def is_current() -> bool:
    """The launcher's build will not do: it is fast only on processors like this one, and a wheel travels."""
    if not JAR.exists() or (CMAKE_SETTINGS.exists() and "THIS_PROCESSOR:BOOL=ON" in CMAKE_SETTINGS.read_text()):
        return False
    sources = [file for pattern in SOURCES for file in CHECKOUT.glob(pattern)]
    return all(file.stat().st_mtime <= JAR.stat().st_mtime for file in [*sources, CMAKE_SETTINGS] if file.exists())


def tool(name: str) -> str:
    home = os.environ.get("JAVA_HOME")
    found = (home and shutil.which(name, path=Path(home, "bin"))) or shutil.which(name)
    if not found:
        raise RuntimeError(f"building segfit needs a JDK, Maven, CMake and a C++ compiler, and {name} was not found")
    return found


def platform_tag() -> str:
    """The kernels are for this system and kind of processor, and for any Python."""
    if platform.system() == "Darwin":
        return f"macosx_{platform.mac_ver()[0].split('.')[0]}_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")
