# Third-party source trees, fetched into the cache and checked against pinned hashes. Sourced.

SOURCES="$CACHE/sources"

# unpack_debian_source PACKAGE TARBALL SHA256
unpack_debian_source() {
  private_apt source --download-only --tar-only --only-source "$1/trixie"
  check_hash "$2" "$3"
  tar -xf "$2" --strip-components=1
  rm -f "$1"_*.tar.*
}

fetch_sources() {
  local folder package tarball hash
  while read -r folder package tarball hash; do
    once "$SOURCES/$folder" unpack_debian_source "$package" "$tarball" "$hash" </dev/null
  done <<'PINNED'
apriltag apriltag apriltag_3.4.2.orig.tar.gz 7e021bab89f136aa3cf736f772a635aaa353f93f6f8859495f4bd8c519be4805
ceres ceres-solver ceres-solver_2.2.0+dfsg.orig.tar.xz fb22a61518dadb2cdfdbc698fbc9620d6d1e5e1b68a93b983086b668e39f395a
doctest doctest doctest_2.4.11.orig.tar.gz 632ed2c05a7f53fa961381497bf8069093f0d6628c5f26286161fbd32a560186
eigen eigen3 eigen3_3.4.0.orig.tar.bz2 b4c198460eba6f28d34894e3a5710998818515104d6e74e5cc331ce31e46e626
fast_float fast-float fast-float_8.0.0.orig.tar.gz f312f2dc34c61e665f4b132c0307d6f70ad9420185fa831911bc24408acf625d
opencv opencv opencv_4.10.0+dfsg.orig.tar.xz 4ca619efbad524c550771ab110332fc81293fb720bd03980fe58bc15f9ca3be8
zlib zlib zlib_1.3.dfsg+really1.3.1.orig.tar.gz 60dd315c07f616887caa029408308a018ace66e3d142726a97db164b3b8f69fb
PINNED
}
