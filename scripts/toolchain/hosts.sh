# The hosts that the packed package is tested in: the oldest and the newest Node, Next.js and Jest. They are large, so
# they are no dependencies and stay outside the checkout. The Playwright here is as old as Debian's Firefox ESR, because
# later ones send it commands that it does not know. Sourced.

install_hosts() { npm install --prefix "$PWD" --ignore-scripts --no-audit --no-bin-links --save-exact "$@"; }

once "$CACHE/hosts" install_hosts \
  "node-20@npm:node-linux-$(node --print process.arch)@20.20.2" \
  "node-26@npm:node-linux-$(node --print process.arch)@26.15.1" \
  next@16.5.2 react@19.3.1 react-dom@19.3.1 jest@30.5.2 jest-environment-jsdom@30.5.2 playwright-core@1.62.1
export PHYSIOLENS_HOSTS="$CACHE/hosts/node_modules"
