# node-av, the optional native codecs, for the tests and the benchmark. It is GPL and 210 MB, so it is no dependency and
# stays outside the checkout. Sourced.

install_node_av() { npm install --prefix "$PWD" --ignore-scripts --no-audit "node-av@$1"; }

once "$CACHE/node-av" install_node_av 6.1.1
export PHYSIOLENS_NODE_AV="$CACHE/node-av/node_modules"
