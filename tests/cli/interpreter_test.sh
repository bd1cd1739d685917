source "$(dirname "$0")/common.sh"
needs rs274

printf 'o1 while [1]\n#1=1\no1 endwhile\nM2\n' >endless.ngc
mkdir scratch
export TMPDIR=$PWD/scratch
expect 2 "interpreter-time" arcpost check endless.ngc --with-linuxcnc --limit repeats=10 --limit interpreter-time=0.2
[[ -z $(ls scratch) ]]

# Killed outright, it still leaves no interpreter and no folder.
arcpost check endless.ngc --with-linuxcnc --limit repeats=10 2>/dev/null &
for _ in {1..100}; do
  guard=$(grep -ls "$PWD/scratc[h]" /proc/[0-9]*/cmdline || true)
  [[ -n $guard ]] && break
  sleep 0.1
done
[[ -n $guard ]]
parent=$(awk '/^PPid/ { print $2 }' "${guard%%/cmdline*}/status")
kill -9 "$parent"
for _ in {1..100}; do
  [[ -z $(ls scratch) ]] && break
  sleep 0.1
done
[[ -z $(ls scratch) ]]
sleep 0.2
[[ -z $(grep -ls "$PWD/endles[s]" /proc/[0-9]*/cmdline || true) ]]
