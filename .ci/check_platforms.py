"""Checks that requirements.txt resolves to wheels on every supported computer and Python.

Nothing is installed. The only argument, which is optional, is another checkout to check.
"""

import os
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

from packaging.requirements import Requirement
from uv import find_uv_bin

from launcher import OLDEST_GLIBC, PYTHON_VERSIONS

_SYSTEMS = {"win32": "Windows", "darwin": "Darwin", "linux": "Linux"}
_MANYLINUX = "manylinux_{}_{}".format(*OLDEST_GLIBC)


@dataclass(frozen=True)
class Computer:
    name: str
    target: str
    """As uv names it."""
    system: str
    machine: str
    kernel: str
    can_prepare_maps: bool
    macos: str = ""

    def markers(self, python: str) -> dict[str, str]:
        return {
            "os_name": "nt" if self.system == "win32" else "posix",
            "sys_platform": self.system,
            "platform_system": _SYSTEMS[self.system],
            "platform_machine": self.machine,
            "platform_release": self.kernel,
            "python_version": python,
            "python_full_version": f"{python}.0",
        }


COMPUTERS = (
    Computer("Windows", "x86_64-pc-windows-msvc", "win32", "AMD64", "11", False),
    Computer("macOS 14", "aarch64-apple-darwin", "darwin", "arm64", "23.6.0", False, "14.0"),
    Computer("macOS 15", "aarch64-apple-darwin", "darwin", "arm64", "24.0.0", True, "15.0"),
    Computer("Linux", f"x86_64-{_MANYLINUX}", "linux", "x86_64", "6.1.0-13-amd64", True),
    Computer("Linux on Arm", f"aarch64-{_MANYLINUX}", "linux", "aarch64", "6.1.0-13-arm64", True),
)


def requirements(root: Path, computer: Computer, python: str) -> list[str]:
    """Their markers are evaluated here, since uv does not know another computer's release."""
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = (root / "requirements.txt").read_text(encoding="utf-8").splitlines()
    (editable,) = (line for line in lines if line.startswith("-e .["))
    declared = list(project["dependencies"])
    for extra in editable.removeprefix("-e .[").removesuffix("]").split(","):
        declared += project["optional-dependencies"][extra]
    return [
        line.partition(";")[0]
        for line in declared
        if not (marker := Requirement(line).marker) or marker.evaluate(computer.markers(python))
    ]


def find_problem(root: Path, computer: Computer, python: str) -> str | None:
    command = [find_uv_bin(), "pip", "compile", "-", "--quiet", "--no-annotate", "--no-header"]
    command += ["--only-binary=:all:", "--constraint=constraints.txt", f"--python={sys.executable}"]
    command += [f"--python-platform={computer.target}", f"--python-version={python}"]
    ended = subprocess.run(
        command,
        input="\n".join(requirements(root, computer, python)),
        capture_output=True,
        encoding="utf-8",
        cwd=root,
        env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": computer.macos},
    )
    if ended.returncode:
        return " ".join(ended.stderr.split())
    resolved = ended.stdout.split()
    pinned = (root / "constraints.txt").read_text(encoding="utf-8").split()
    if unpinned := [package for package in resolved if package not in pinned]:
        return f"constraints.txt does not pin {', '.join(unpinned)}."
    names = {package.partition("==")[0] for package in resolved}
    if computer.can_prepare_maps and python != "3.11" and not {"osmium", "osrm-bindings"} <= names:
        return "The packages for map files have wheels here, but would not be installed."
    return None


def main(root: Path) -> None:
    if "platform_release" in (root / "constraints.txt").read_text(encoding="utf-8"):
        sys.exit("Remove the markers with platform_release from constraints.txt: pip can crash.")
    problems = [
        f"{computer.name}, Python {python}: {problem}"
        for computer in COMPUTERS
        for python in sorted(PYTHON_VERSIONS)
        if (problem := find_problem(root, computer, python))
    ]
    if problems:
        sys.exit("\n".join(problems))
    print(f"The requirements resolve to wheels on {', '.join(each.name for each in COMPUTERS)}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1])
