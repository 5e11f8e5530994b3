# Where downloads and third-party builds live, and how each is made exactly once. Sourced, not run.

CACHE="${PHYSIOLENS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/physiolens}"
JOBS="${JOBS:-$(getconf _NPROCESSORS_ONLN)}"
mkdir -p "$CACHE"

say() { printf '%s\n' "$*" >&2; }
fail() { say "error: $*"; exit 1; }

recipe_hash() { (declare -f "$1"; printf '%s\n' "$@") | sha256sum | cut -d' ' -f1; }

# once FOLDER FUNCTION [ARGUMENT...]: runs FUNCTION in an empty FOLDER, unless the same recipe with the same
# arguments has already finished there. Editing a recipe therefore rebuilds only what it made.
once() {
  local folder="$1" recipe
  shift
  recipe="$(recipe_hash "$@")"
  mkdir -p "$(dirname "$folder")"
  (
    flock 9
    [[ "$(cat "$folder/.recipe" 2>/dev/null)" == "$recipe" ]] && exit 0
    say "Preparing ${folder#"$CACHE"/} (log: $folder.log)"
    rm -rf "$folder"
    mkdir -p "$folder"
    cd "$folder"
    trap 'tail -n 30 "$folder.log" >&2' EXIT
    ("$@") >"$folder.log" 2>&1
    trap - EXIT
    echo "$recipe" >.recipe
  ) 9>"$folder.lock"
}

check_hash() {
  echo "$2  $1" | sha256sum --check --quiet || fail "$1 does not have the pinned SHA-256 $2"
}
