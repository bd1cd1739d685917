"""Draws the two pictures of docs/fitting.md. Usage: fit.py ARCPOST WORK_FOLDER PICTURE_FOLDER"""

import cmath
import itertools
import re
import subprocess
import sys
from pathlib import Path
from typing import Iterable

BLUE, GREEN, ORANGE, BAND = "#0072b2", "#009e73", "#d55e00", "#e8eef3"


def clothoid(length: float, end_curvature: float, steps: int) -> list[complex]:
    step = length / steps
    moves = (step * cmath.exp(0.5j * end_curvature / length * ((i + 0.5) * step) ** 2) for i in range(steps))
    return list(itertools.accumulate(moves, initial=0j))


def line(points: Iterable[complex], color: str, width: float) -> str:
    return f'<polyline stroke="{color}" stroke-width="{width}" points="{" ".join(f"{p.real:.1f},{p.imag:.1f}" for p in points)}"/>'


def dot(at: complex, color: str) -> str:
    return f'<circle cx="{at.real:.1f}" cy="{at.imag:.1f}" r="3.5" fill="{color}"/>'


def label(at: complex, text: str, color: str = "#222") -> str:
    return f'<text x="{at.real}" y="{at.imag}" fill="{color}">{text}</text>'


def save(file: Path, height: int, parts: list[str]) -> None:
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="800" height="{height}" fill="none" font-family="sans-serif" font-size="14">'
    file.write_text("\n".join([head, '<rect width="100%" height="100%" fill="#fff"/>', *parts, "</svg>\n"]))


def band(arcpost: str, work: Path) -> list[str]:
    """The signed distance from a clothoid to the arcs that arcpost prints for it."""
    (work / "a.toml").write_text('path = [{segment = [{type = "clothoid", length = 100, end_radius = 25}]}]')
    curve = clothoid(100, 1 / 25, 7600)[::20]
    parts = []
    for middle, method, color in ((80, "biarc", GREEN), (220, "fewest", BLUE)):
        program = subprocess.run([arcpost, "convert", work / "a.toml", "-q", "-t", "0.05", "--method", method], capture_output=True, text=True, check=True)
        arcs = [[float(n) for n in found] for found in re.findall(r"G0[23] X(\S+) Y(\S+) I(\S+) J(\S+)", program.stdout)]
        plot: list[complex] = []
        start, joints = 0j, []
        for x, y, i, j in arcs:
            centre, end = start + complex(i, j), complex(x, y)
            for k in range(len(plot), 1 + min(range(len(curve)), key=lambda n: abs(curve[n] - end))):
                plot.append(complex(20 + 2 * k, middle + 45 * (abs(curve[k] - centre) - abs(start - centre)) / 0.05))
            joints.append(dot(plot[-1], color))
            start = end
        parts += [line([complex(20, middle), complex(780, middle)], BAND, 90), line(plot, color, 2), *joints]
        parts.append(label(complex(20, middle - 53), f"{method}: {len(arcs)} arcs, in the band of ±0.05 mm round a 100 mm clothoid", color))
    return parts


def search() -> list[str]:
    """A sketch, with a far wider band than any real job has."""
    curve = [complex(30 + p.real, 30 + p.imag) for p in clothoid(900, 1 / 260, 900)]

    def arc(start: complex, heading: float, curvature: float) -> list[complex]:
        points = [start]
        while min(abs(points[-1] - p) for p in curve) <= 12:
            points.append(points[-1] + 2 * cmath.exp(1j * (heading + curvature * (2 * len(points) - 1))))
        return points

    def farthest(start: complex, heading: float) -> tuple[float, list[complex]]:
        return max(((k / 25000, arc(start, heading, k / 25000)) for k in range(100)), key=lambda found: len(found[1]))

    curvature, first = farthest(curve[0], 0)
    places = [int(share * len(first)) for share in (0.5, 0.62, 0.74, 0.86, 0.97)]
    children = sorted((farthest(first[i], 2 * i * curvature)[1] for i in places), key=lambda child: child[-1].imag)
    parts = [line(curve, BAND, 24), *(line(child, "#999", 1) for child in children), line(first, BLUE, 2), line(children[-1], ORANGE, 2)]
    return parts + [dot(first[i], BLUE) for i in places] + [
        label(30 + 110j, "One arc goes as far as the band allows.", BLUE),
        label(30 + 135j, "New ones set off from several places along it.", "#777"),
        label(30 + 160j, "The one that gets farthest is kept.", ORANGE),
    ]


if __name__ == "__main__":
    save(Path(sys.argv[3]) / "band.svg", 280, band(sys.argv[1], Path(sys.argv[2])))
    save(Path(sys.argv[3]) / "search.svg", 470, search())
