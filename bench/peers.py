"""Blocks, deviation and time beside gcodetools and dxf2gcode, at 0.01 mm."""

import re
from pathlib import Path

from measure import Bench, Command, row, table

TOLERANCE = 0.01
EXTENSIONS = Path("/usr/share/inkscape/extensions")


def gcodetools(bench: Bench, drawing: Path) -> Command:
    """It needs one Inkscape layer on a page in mm, which an export gives it with the curves unchanged."""
    bench.run(bench.arcpost("export", drawing, "--dpi", 96, "--as", "splines", "-t", 0.0001, "--output-units", "mm", "-o", "peer.svg"))
    text = re.sub(r"</?g\b[^>]*>", "", (bench.folder / "peer.svg").read_text())
    height = re.findall(r'height="(\d+)mm"', text)[0]
    text = text.replace(f'viewBox="0 -{height}', 'viewBox="0 0').replace("<path", f'<path transform="translate(0 {height})"')
    text = text.replace("<path", '<g id="all" inkscape:groupmode="layer" inkscape:label="all"><path', 1).replace("</svg>", "</g></svg>")
    (bench.folder / "peer.svg").write_text(text)
    return [
        "env", f"PYTHONPATH={EXTENSIONS}", "/usr/bin/python3", EXTENSIONS / "other/gcodetools/gcodetools.py",
        "--active-tab=path-to-gcode", f"--directory={bench.folder}", "--filename=peer.ngc", "--add-numeric-suffix-to-filename=false",
        f"--biarc-tolerance={TOLERANCE}", "--biarc-max-split-depth=12", "--postprocessor= ",
        "--path-to-gcode-depth-function=d", "peer.svg",
    ]


def dxf2gcode(bench: Bench, drawing: Path) -> Command:
    bench.run(bench.arcpost("export", drawing, "--dpi", 96, "--as", "splines", "--output-units", "mm", "-o", "peer.dxf"))
    command = ["dxf2gcode", "-q", "-e", "peer.ngc", "peer.dxf"]
    config = bench.folder / ".config/dxf2gcode/config/config.cfg"
    if not config.exists():
        bench.run(["timeout", 20, *command], check=False)  # its first start writes the settings
    for key, value in {"mode3d": True, "fitting_tolerance": TOLERANCE, "axis3_slice_depth": -3}.items():
        config.write_text(re.sub(rf"(?m)^(\s*{key} =).*", rf"\1 {value}", config.read_text()))
    return command


def compare(bench: Bench, drawings: list[Path]) -> None:
    table(f"Peers, at {TOLERANCE} mm and 96 dpi", "Drawing", "Program", "Blocks", "Deviation, mm", "Time, s", "Time ÷ arcpost's")
    for drawing in drawings:
        flags = ["--dpi", 96, "-t", TOLERANCE]
        own = 0.0
        for name, prepare in {"arcpost": None, "gcodetools": gcodetools, "dxf2gcode": dxf2gcode}.items():
            command = prepare(bench, drawing) if prepare else bench.arcpost("convert", drawing, *flags, "-o", "peer.ngc")
            seconds = bench.seconds(command, runs=1 if prepare else 9)
            own = own or seconds
            checked = bench.report("check", "peer.ngc", "--against", drawing, *flags)
            row(drawing.stem, name, checked["blocks"], f"{checked['deviation']:.4f}", f"{seconds:.3f}", f"{seconds / own:.0f}")
