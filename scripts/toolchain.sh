# Sourced by the checks, to install the tools that they need. `use_rust` takes a Rust from rustup if that
# can fetch it, and otherwise from Debian 12's packages, which it unpacks under target/.

# Makes the program $1 available, and builds it under target/ if necessary.
cargo_install() {
  export PATH=$PATH:$PWD/target/tools/bin
  command -v "$1" >/dev/null || cargo install --locked --debug --root target/tools "$1"
}

apt_install() {
  dpkg -s "$@" &>/dev/null && return
  local as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

from_rustup() {
  rustup toolchain install "$version" --profile minimal --component rust-src --no-self-update \
    --target aarch64-unknown-linux-gnu,i686-unknown-linux-gnu &>/dev/null || return 1
  bin=$(dirname "$(rustup which --toolchain "$version" cargo)")
}

# Apt gets package lists of its own, so that the system need not take on other architectures.
unpack_debians() {
  local apt=(-qq -o "Dir::State::Lists=$folder/lists" -o "Dir::Cache=$folder/cache"
    -oAPT::Architectures::={amd64,arm64,i386} -o "APT::Sandbox::User=$(id -un)")
  mkdir -p "$folder"/{lists/partial,cache,packages}
  apt-get "${apt[@]}" update
  local release=$(apt-cache "${apt[@]}" madison "libstd-rust-web-$version" | awk '{ print $3; exit }')
  [ -n "$release" ] || { echo "neither rustup nor apt has Rust $version" >&2; exit 1; }
  local packages=(rustc-web cargo-web rust-web-src libstd-rust-web-{"$version",dev}:{amd64,arm64,i386})
  (cd "$folder/packages" && apt-get "${apt[@]}" download "${packages[@]/%/=$release}")
  for package in "$folder"/packages/*.deb; do dpkg -x "$package" "$folder"; done
  for package in "$folder"/packages/*_amd64.deb; do dpkg -f "$package" Depends; done |
    tr ',' '\n' | awk '$1 ~ /^lib/ && $1 !~ /^libstd-rust/ { print $1 }' | sort -u >"$folder/libraries"
  rm -r "$folder"/{lists,cache,packages}
}

from_debian() {
  [ -s "$folder/libraries" ] || unpack_debians
  apt_install $(cat "$folder/libraries")
  bin=$folder/usr/bin
  export LD_LIBRARY_PATH=$folder/usr/lib/x86_64-linux-gnu:$folder/usr/lib
  flags+=" --sysroot $folder/usr"
}

# From here on `cargo` is that of version $1, with the flags $2, and builds in a folder of its own.
use_rust() {
  local version=$1 flags="-D warnings ${2-}" folder=$PWD/target/rust-$1 bin
  from_rustup || from_debian
  export PATH=$bin:$PATH RUSTFLAGS=$flags RUSTDOCFLAGS=$flags CARGO_TARGET_DIR=$folder/target
  export CARGO_PROFILE_DEV_DEBUG=0 CARGO_INCREMENTAL=0
  rustc --version | grep -F "rustc $version."
}
