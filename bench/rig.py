"""Runs a program on the whole of LinuxCNC, in real time and with no hardware, and records where it sends the axes.

LinuxCNC's launcher ends any other LinuxCNC that it can see, so it runs in namespaces of its own, which takes root.
"""

import configparser
import math
import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

Point = tuple[float, ...]
PERIOD = 0.001  # seconds between samples
APART = ["unshare", "--pid", "--ipc", "--net", "--mount-proc", "--fork", "--kill-child"]
NOBODY = 65534  # the real-time part will not run as root


@dataclass(frozen=True)
class Machine:
    rapid: float = 6000  # mm/min
    acceleration: float = 500  # of each axis, in mm/s²

    def profile(self) -> str:
        """The same machine, for arcpost."""
        return f'extends = "linuxcnc"\n[limits]\nrapid = {self.rapid}\nacceleration = {self.acceleration}\n'


def why_not() -> str:
    """Empty if the rig can run here."""
    if not shutil.which("linuxcnc") or not shutil.which("unshare"):
        return "LinuxCNC is not installed"
    if os.geteuid() != 0 or subprocess.run([*APART, "true"], capture_output=True).returncode != 0:
        return "it needs root, and the right to make namespaces"
    return ""


def write_configuration(folder: Path, machine: Machine) -> None:
    speed = machine.rapid / 60
    bounds = {"MAX_VELOCITY": speed, "MAX_ACCELERATION": machine.acceleration, "MIN_LIMIT": -1e4, "MAX_LIMIT": 1e4}
    sections: dict[str, dict[str, object]] = {
        "EMC": {"MACHINE": "rig", "VERSION": 1.1},
        "DISPLAY": {"DISPLAY": shutil.copy(Path(__file__).with_name("rig_operator.py"), folder)},
        "EMCIO": {"EMCIO": "io", "TOOL_TABLE": "tools.tbl", "CYCLE_TIME": 0.1},
        "EMCMOT": {"EMCMOT": "motmod", "SERVO_PERIOD": round(PERIOD * 1e9)},
        "HAL": {"HALFILE": "rig.hal"},
        "KINS": {"JOINTS": 3, "KINEMATICS": "trivkins"},
        "RS274NGC": {"PARAMETER_FILE": "rig.var"},
        "TASK": {"TASK": "milltask", "CYCLE_TIME": PERIOD},
        "TRAJ": {"COORDINATES": "XYZ", "LINEAR_UNITS": "mm", "ANGULAR_UNITS": "degree", "MAX_LINEAR_VELOCITY": speed, "NO_FORCE_HOMING": 1},
    }
    wiring = ["loadrt trivkins coordinates=XYZ", f"loadrt motmod num_joints=3 servo_period_nsec={round(PERIOD * 1e9)}", "loadrt sampler cfg=fff depth=60000"]
    wiring += [f"addf {function} servo-thread" for function in ("motion-command-handler", "motion-controller", "sampler.0")]
    wiring.append("net enabled iocontrol.0.user-enable-out => iocontrol.0.emc-enable-in")
    for joint, axis in enumerate("XYZ"):
        sections[f"AXIS_{axis}"] = dict(bounds)
        sections[f"JOINT_{joint}"] = {**bounds, "TYPE": "LINEAR", "FERROR": 100, "MIN_FERROR": 100}
        wiring.append(f"net {axis} joint.{joint}.motor-pos-cmd => joint.{joint}.motor-pos-fb sampler.0.pin.{joint}")
    settings = configparser.ConfigParser()
    setattr(settings, "optionxform", str)  # keeps the capitals
    settings.read_dict(sections)
    with open(folder / "rig.ini", "w") as file:
        settings.write(file)
    (folder / "rig.hal").write_text("\n".join(wiring) + "\n")
    (folder / "tools.tbl").write_text("T1 P1\n")


def run(program: Path, machine: Machine = Machine(), timeout: float = 600) -> list[Point]:
    """The commanded position in each period, in mm."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.chown(folder, NOBODY, -1)
        write_configuration(folder, machine)
        shutil.copy(program, folder / "program.ngc")
        environment = {**os.environ, "HOME": name, "RTAPI_UID": str(NOBODY), "RTAPI_FIFO_PATH": str(folder / "fifo")}
        launch = subprocess.run([*APART, "linuxcnc", "-r", "rig.ini"], cwd=folder, env=environment, timeout=timeout, stdin=subprocess.DEVNULL, capture_output=True, text=True)
        if not (folder / "finished").exists():
            raise RuntimeError(f"LinuxCNC did not run {program.name} to its end: {launch.stderr[-500:]}")
        rows = (line.split() for line in (folder / "positions").read_text().splitlines())
        return [tuple(map(float, row)) for row in rows if len(row) == 3]


def seconds_moving(points: list[Point]) -> float:
    return PERIOD * sum(math.dist(before, after) > 0 for before, after in zip(points, points[1:]))
