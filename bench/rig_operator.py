#!/usr/bin/python3
"""Stands in for LinuxCNC's window in the rig: switches the machine on, runs program.ngc, and records the axes."""

import importlib
import subprocess
import sys
import time
from pathlib import Path

SETTLING = 0.5  # seconds

linuxcnc = importlib.import_module("linuxcnc")
control, state = linuxcnc.command(), linuxcnc.stat()
faults = linuxcnc.error_channel()
with subprocess.Popen(["halsampler", "positions"]) as recorder:
    for machine_state in (linuxcnc.STATE_ESTOP_RESET, linuxcnc.STATE_ON):
        control.state(machine_state)
        control.wait_complete()
    control.mode(linuxcnc.MODE_AUTO)
    control.wait_complete()
    control.program_open(str(Path("program.ngc").resolve()))
    control.auto(linuxcnc.AUTO_RUN, 0)
    last_busy = time.monotonic() + SETTLING
    while time.monotonic() < last_busy + SETTLING:
        state.poll()
        if state.interp_state != linuxcnc.INTERP_IDLE or not state.inpos:
            last_busy = time.monotonic()
        time.sleep(0.02)
    recorder.terminate()
if fault := faults.poll():
    sys.exit(fault[1])
Path("finished").touch()
