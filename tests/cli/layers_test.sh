source "$(dirname "$0")/common.sh"

# Each row of the table in the docs may include itself, what it names, and all that those may.
declare -A allowed
while read -r part uses; do
  allowed[$part]=" $part "
  for used in $uses; do allowed[$part]+=${allowed[$used]}; done
done < <(grep -E '^\| `[a-z/]+` \|' "$root/docs/developing.md" | awk -F'|' 'NF == 5 { print $2, $4 }' | tr -d '`')

# Sets `row` to the nearest folder round a file that the table has.
find_row() {
  row=${1%/*}
  while [[ -z ${allowed[$row]:-} && $row == */* ]]; do row=${row%/*}; done
  [[ -n ${allowed[$row]:-} ]] || fail "src/$1 is in no folder of the table"
}

cd "$root/src"
while IFS=: read -r file header; do
  find_row "$file"
  part=$row
  find_row "$header"
  [[ ${allowed[$part]} == *" $row "* ]] || fail "src/$file uses src/$row"
done < <(grep -roP '#include "\K(?!arcpost/)[^"]+' --include='*.[ch]pp' -- *)
