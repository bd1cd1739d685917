source "$(dirname "$0")/common.sh"
needs python3

python3 -B "$root/tests/port/scripted_grbl.py"
expect 2 "is neither" arcpost check part.nc -m fanuc --port nowhere
expect 2 "nowhere" arcpost check part.nc -m grbl --port nowhere
expect 2 "part.nc" arcpost check part.nc -m grbl --port part.nc
expect 2 "--baud is the rate of --port" arcpost check part.nc -m grbl --baud 9600
