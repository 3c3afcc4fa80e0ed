"""Times the grid beside Sage, checks that the answers agree, and prints a table as CSV."""

import argparse
import os
from statistics import geometric_mean

from common import Size, duration, measure, measure_peer, name_of, random_curve
from grid import GRID

LEVELS = ("portable", "avx2")


def at_level(size: Size, level: str) -> str:
    os.environ["SAGE_KEDLAYA_SIMD"] = level
    try:
        return duration(measure(size, 1).seconds)
    except ValueError:  # the processor lacks it
        return "-"
    finally:
        del os.environ["SAGE_KEDLAYA_SIMD"]


def run_row(size: Size, with_peer: bool, options: argparse.Namespace) -> dict[str, object]:
    single, default = measure(size, 1), measure(size)
    curve = random_curve(size, 0).kedlaya()
    row: dict[str, object] = {"curve": f'"{name_of(size)}"'}
    if options.levels:
        row |= {level: at_level(size, level) for level in LEVELS}
    row |= {"1 thread": duration(single.seconds), "default": duration(default.seconds)}
    row |= {"first call": duration(default.first), "MiB": round(default.memory / 2**20)}
    if options.plans:
        plan = curve.plan(threads=1)
        row |= {"method": plan.algorithm, "planned/time": f"{plan.seconds / single.seconds:.2f}"}
        row["planned/memory"] = f"{plan.memory / max(single.memory, 2**20):.2f}"
    answers = [single.polynomial, default.polynomial]
    if with_peer:
        peer = measure_peer(size)
        answers.append(peer.polynomial)
        row |= {"Sage": duration(peer.seconds), "ratio": round(peer.seconds / default.seconds, 1)}
    elif not options.unchecked:
        curve.verify(default.polynomial)
    if any(answer != answers[0] for answer in answers):
        raise SystemExit(f"the answers differ for {name_of(size)}")
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", help=f"of {', '.join(GRID)} (default: all)")
    parser.add_argument("--levels", action="store_true", help="one thread at each vector level")
    parser.add_argument("--plans", action="store_true", help="compare plan() with the outcome")
    parser.add_argument("--unchecked", action="store_true", help="neither Sage nor verify()")
    options = parser.parse_args()
    if unknown := set(options.families) - set(GRID):
        parser.error(f"unknown family {unknown.pop()}")
    for family in options.families or GRID:
        print(f"# {family}")
        ratios = []
        for i, size in enumerate(GRID[family]):
            row = run_row(size, family != "beyond" and not options.unchecked, options)
            if i == 0:
                print(", ".join(row))
            print(", ".join(map(str, row.values())), flush=True)
            ratios += [float(str(row["ratio"]))] if "ratio" in row else []
        if ratios:
            print(f"# geometric mean {geometric_mean(ratios):.1f}, least {min(ratios)}")


if __name__ == "__main__":
    main()
