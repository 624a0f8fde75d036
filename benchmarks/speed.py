"""Speed, scale and the other solvers' figures. Each measurement has a process to itself."""

import resource
import subprocess
import sys

from vrptw_core.solvers import SOLVERS

from . import board, browser, methods, phones, scale, studies

MEASUREMENTS = {
    measure.__name__: measure
    for measure in (*scale.ALL, *browser.ALL, *board.ALL, *phones.ALL, *studies.ALL, *methods.ALL)
}


def main(names: list[str]) -> None:
    if unknown := set(names) - set(MEASUREMENTS):
        raise SystemExit(f"Unknown: {', '.join(unknown)}. Choose from {', '.join(MEASUREMENTS)}.")
    if len(names) != 1:
        for name in names or MEASUREMENTS:
            subprocess.run([sys.executable, "-m", "benchmarks.speed", name], check=True)
        return
    SOLVERS["search"].prepare()
    found = MEASUREMENTS[names[0]]()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e9 if sys.platform == "darwin" else 1e6
    )
    print(f"{names[0]}: {found} [peak {peak:.2f} GB]", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
