"""The estimate of cycle time beside LinuxCNC's own planner. Run by itself with arcpost's path, it is a short test."""

import sys
import tempfile
from pathlib import Path

import rig
from measure import Bench, row, table

SKIPPED = 77  # as CTest takes it
CLOSE_ENOUGH = 0.05


def times(bench: Bench, design: Path, *settings: object) -> tuple[int, float, float]:
    """The blocks, the estimate and the true time."""
    (bench.folder / "rig.toml").write_text(rig.Machine().profile())
    report = bench.report("convert", design, "-m", "rig.toml", "--hold", "motion", "--safe-z", 2, "--plunge-feed", 1500, "-o", "rig.ngc", *settings)
    return report["blocks"], report["seconds"], rig.seconds_moving(rig.run(bench.folder / "rig.ngc"))


def compare(bench: Bench, drawings: list[Path]) -> None:
    if reason := rig.why_not():
        print(f"\nThe motion benchmark is skipped: {reason}.")
        return
    table("On LinuxCNC's planner", "Drawing", "As", "Feed", "Blocks", "True time, s", "Estimate, s")
    for drawing in drawings:
        for kind, arcs in (("arcs", "on"), ("lines", "off")):
            for feed in (2000, 5000):
                blocks, estimate, seconds = times(bench, drawing, "--dpi", 96, "--arcs", arcs, "--feed", feed)
                row(drawing.stem, kind, feed, blocks, f"{seconds:.1f}", f"{estimate:.1f}")


def short_test(program: Path) -> int:
    if reason := rig.why_not():
        print(f"Skipped: {reason}.")
        return SKIPPED
    with tempfile.TemporaryDirectory() as folder:
        drawing = Path(folder) / "drop.svg"
        drawing.write_text("<svg width='60mm' height='40mm' viewBox='0 0 60 40'><path d='M5 20C30 -5 55 5 55 20S30 45 5 20' fill='none' stroke='red'/></svg>")
        _, estimate, seconds = times(Bench(program.parent, Path(folder)), drawing, "--arcs", "off", "--feed", 5000)
    print(f"estimated {estimate:.2f} s, and it took {seconds:.2f} s")
    return 0 if abs(estimate / seconds - 1) <= CLOSE_ENOUGH else 1


if __name__ == "__main__":
    sys.exit(short_test(Path(sys.argv[1]).resolve()))
