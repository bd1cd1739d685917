source "$(dirname "$0")/common.sh"
needs python3

python3 -B "$root/tests/page/guards.py"
expect 2 "cannot be read" arcpost serve missing.svg
expect 2 "there is no machine" arcpost serve -m gbrl
expect 2 "--port cannot be" arcpost serve --port 70000
