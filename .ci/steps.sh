# Sourced by .ci/run. Runs its step_NAME functions in concurrent sequences, and times them.

logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT
sequences=()
step_names=()

# Runs one step, and then prints its output in one piece.
run_step() {
  local name=$1 TIMEFORMAT='%0R %0U %0S' status result wall user system
  echo "==== $name: started at $SECONDS s"
  # Inside `if` or `||`, bash would ignore `set -e` in the step, and only its last command could fail it.
  set +e
  { time { (set -e; "step_$name") &>"$logs/$name.log"; }; } 2>"$logs/$name.time"
  status=$?
  set -e
  result=$([ $status = 0 ] && echo ok || echo FAILED)
  read -r wall user system <"$logs/$name.time"
  flock "$logs" cat <(echo "==== $name: output") "$logs/$name.log" <(echo "==== $name: $result in $wall s")
  printf '%-18s %-7s %6d %6d\n' "$name" "$result" "$wall" $((user + system)) >"$logs/$name.row"
}

# Runs the given steps in order, even if one fails. `after:NAME` waits for a step of another sequence.
in_background() {
  local name
  for name; do
    declare -F "step_${name#after:}" >/dev/null || { echo "there is no step '$name'" >&2; exit 2; }
    [[ $name == after:* ]] || step_names+=("$name")
  done
  for name; do
    case $name in
      after:*) until [ -e "$logs/${name#after:}.ended" ]; do sleep 1; [ -d "$logs" ]; done ;;
      *) (trap 'touch "$logs/$name.ended"' EXIT; run_step "$name") ;;
    esac
  done </dev/null &
  sequences+=($!)
}

# Waits for all steps and prints their durations. Succeeds only if every step has passed.
finish() {
  local name failed=0
  wait "${sequences[@]}" || failed=1
  printf '\n%-18s %-7s %6s %6s\n' step result wall/s CPU/s
  for name in "${step_names[@]}"; do
    cat "$logs/$name.row" && grep -q ' ok ' "$logs/$name.row" || failed=1
  done
  echo "$SECONDS s in all"
  return $failed
}
