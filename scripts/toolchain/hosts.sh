# The hosts that the packed package is tested in: the oldest and the newest Node, Next.js and Jest. They are large, so
# they are no dependencies and stay outside the checkout. The Playwright here is as old as Debian's Firefox ESR, because
# later ones send it commands that it does not know. Sourced.

install_hosts() { npm install --prefix "$PWD" --ignore-scripts --no-audit --no-bin-links --save-exact "$@"; }

# Debian 12 has neither Node, so they are conda-forge's builds.
install_node() { micromamba create --yes --quiet --prefix "$PWD/env" --override-channels --channel conda-forge "nodejs=$1"; }

# use_node VERSION: exports PHYSIOLENS_NODE_<major>, the path of that Node. It is installed unless the variable is set.
use_node() {
  local major="${1%%.*}"
  local variable="PHYSIOLENS_NODE_$major"
  [[ -z "${!variable:-}" ]] || return 0
  command -v micromamba >/dev/null || fail "install micromamba, or set $variable to the path of a Node $major program"
  once "$CACHE/node-$major" install_node "$1"
  export "$variable=$CACHE/node-$major/env/bin/node"
}

once "$CACHE/hosts" install_hosts \
  next@16.5.2 react@19.3.1 react-dom@19.3.1 jest@30.5.2 jest-environment-jsdom@30.5.2 playwright-core@1.62.1
export PHYSIOLENS_HOSTS="$CACHE/hosts/node_modules"
use_node 20.20.2
use_node 26.10.0
