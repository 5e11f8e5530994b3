# shellcheck shell=bash
# Sourced in the project's folder. Settles whether the tests on real recordings must run, and fails if they must and
# cannot. Only a machine with no sign of the recordings goes without them.

if [[ -n "${PHYSIOLENS_DATA:-}" || -e ../shared ]]; then
  export PHYSIOLENS_DATA="${PHYSIOLENS_DATA:-$PWD/../shared/data}"
  if [[ ! -d "$PHYSIOLENS_DATA" || -z "$(ls -A "$PHYSIOLENS_DATA")" ]]; then
    echo "error: no real recordings at $PHYSIOLENS_DATA; set PHYSIOLENS_DATA to their folder" >&2
    exit 1
  fi
else
  unset PHYSIOLENS_DATA
fi

report_real_data() {
  [[ -z "${PHYSIOLENS_DATA:-}" ]] || return 0
  echo "This machine has no real recordings (no ../shared, no PHYSIOLENS_DATA). The suites that need them were skipped, in:"
  grep -rl --include='*.ts' --exclude-dir=support describeWithData tests | sort | sed 's/^/  /'
}
