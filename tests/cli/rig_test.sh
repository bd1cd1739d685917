source "$(dirname "$0")/common.sh"

# The estimate of time, against LinuxCNC's own planner.
needs linuxcnc
PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 "$root/bench/motion.py" "$1"
