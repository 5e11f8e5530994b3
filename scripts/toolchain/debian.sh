# Downloads from Debian's archive through a private apt configuration, so the system's stays as it is. Sourced.

# The archive that this machine already takes Debian's main suite from.
debian_mirror() {
  if [[ -n "${DEBIAN_MIRROR:-}" ]]; then
    echo "$DEBIAN_MIRROR"
    return
  fi
  # shellcheck disable=SC2016 # apt expands these fields itself.
  apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
    awk '$1 ~ /^(bookworm|trixie|stable|oldstable)$/ && !found { print $2; found = 1 }'
}

private_apt() {
  local root="$CACHE/apt" mirror
  if [[ -z "$(find "$root/updated" -mmin -720 2>/dev/null)" ]]; then
    mirror="$(debian_mirror)"
    [[ -n "$mirror" ]] || fail "no Debian archive among apt's sources; set DEBIAN_MIRROR to one"
    mkdir -p "$root"/{sources,lists/partial,cache/archives/partial}
    cat >"$root/sources/debian.sources" <<SOURCES
Types: deb deb-src
URIs: $mirror
Suites: bookworm trixie
Components: main
Signed-By: /usr/share/keyrings/debian-archive-keyring.gpg
SOURCES
    cat >"$root/apt.conf" <<CONF
Dir::Etc::sourcelist "/dev/null";
Dir::Etc::sourceparts "$root/sources";
Dir::State::lists "$root/lists";
Dir::State::status "/dev/null";
Dir::Cache "$root/cache";
Acquire::Languages "none";
APT::Sandbox::User "$(id -un)";
CONF
    apt-get -c "$root/apt.conf" update --error-on=any
    touch "$root/updated"
  fi
  apt-get -c "$root/apt.conf" "$@"
}

# unpack_debs FOLDER PACKAGE...
unpack_debs() {
  local folder="$1" deb
  shift
  private_apt download "$@"
  for deb in ./*.deb; do
    dpkg-deb -x "$deb" "$folder"
    rm "$deb"
  done
}

# install_missing PACKAGE...: installs system packages that are absent, or says which to install.
install_missing() {
  local package missing=() as_root=()
  command -v dpkg-query >/dev/null || return 0
  for package in "$@"; do
    [[ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "install these packages first: ${missing[*]}"
    as_root=(sudo)
  fi
  say "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}
