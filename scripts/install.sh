# shellcheck shell=bash
# Each need_ function makes one kind of tool available, and does nothing if it already is.

TRUNK_VERSION=0.21.14
# It asks only for Go 1.18, and Debian 12 has 1.19.
ACTIONLINT_VERSION=1.7.7
OLDEST_NODE=20
OLDEST_CLANG=19
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/ringside
PATH=$CACHE/tools/bin:$PWD/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

say() { printf '\n==> %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }
fail() {
  printf 'dev: %s\n' "$*" >&2
  exit 1
}

apt_install() {
  has apt-get || fail "please install the equivalent of these Debian packages, then run this again: $*"
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  say "Installing with apt: $*"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# usage: need PROGRAM PACKAGE...
need() { has "$1" || apt_install "${@:2}"; }

# Ubuntu and the other systems with apt lack some of Debian's packages.
is_debian() { grep -qs '^ID=debian$' "${OS_RELEASE:-/etc/os-release}"; }

has_wasm_target() { [ -d "$(rustc --print sysroot)/lib/rustlib/wasm32-unknown-unknown" ]; }
has_rust_source() { [ -e "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ]; }

has_debian_rust() { dpkg -s rust-web-src lld-22 >/dev/null 2>&1; }
install_debian_rust() {
  is_debian || fail "please install Rust from https://rustup.rs, then run this again"
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22
}

# Debian's compiler brings its library source, from which both wasm and AVR can be built.
use_debian_rust() {
  mkdir -p "$CACHE/debian-rust"
  for tool in rustc rustdoc cargo cargo-clippy clippy-driver cargo-fmt rustfmt; do
    ln -sf "/usr/bin/$tool" "$CACHE/debian-rust/$tool"
  done
  ln -sf /usr/bin/lld-22 "$CACHE/debian-rust/rust-lld"
  PATH=$CACHE/debian-rust:$PATH
}

rustup_adds() {
  has rustup || return 1
  say "Adding the wasm target, rust-src, clippy and rustfmt with rustup"
  rustup component add rust-src clippy rustfmt && rustup target add wasm32-unknown-unknown
}

need_rust() {
  need cc build-essential
  if has rustc && has_wasm_target && has_rust_source; then
    return
  elif has_debian_rust; then
    use_debian_rust
  elif ! rustup_adds; then
    install_debian_rust
    use_debian_rust
  fi
}

# Runs a command that builds for wasm, from the library's source where there is no built one.
for_wasm() {
  if has_wasm_target; then
    "$@"
  else
    RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort "$@"
  fi
}

# Unoptimised, because that takes a few minutes rather than a quarter of an hour.
cargo_install() {
  say "Building $1 into $CACHE/tools. This takes a few minutes, once."
  CARGO_PROFILE_DEV_DEBUG=false cargo install --debug --root "$CACHE/tools" "$@"
}

# usage: from_conda_forge NAME VERSION. It lands in $CACHE/NAME-VERSION/bin.
from_conda_forge() {
  [ -d "$CACHE/$1-$2/bin" ] && return
  has micromamba || return 1
  say "Installing $1 $2 from conda-forge into $CACHE"
  micromamba create -y -q -p "$CACHE/$1-$2" -c conda-forge "$1=$2" >&2
}

# usage: tool_from_conda_forge NAME VERSION. It lands on the PATH.
tool_from_conda_forge() {
  from_conda_forge "$1" "$2" && mkdir -p "$CACHE/tools/bin" && ln -sf "$CACHE/$1-$2/bin/$1" "$CACHE/tools/bin"
}

need_trunk() {
  has trunk || tool_from_conda_forge trunk "$TRUNK_VERSION" || cargo_install trunk --version "$TRUNK_VERSION" --locked
}

need_actionlint() {
  if has actionlint || tool_from_conda_forge actionlint "$ACTIONLINT_VERSION"; then return; fi
  need go golang-go
  say "Building actionlint into $CACHE/tools"
  GOBIN=$CACHE/tools/bin go install "github.com/rhysd/actionlint/cmd/actionlint@v$ACTIONLINT_VERSION"
}

need_site_tools() {
  need_rust
  need_trunk
  local bindgen
  bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $bindgen" ]; then
    cargo_install wasm-bindgen-cli --version "$bindgen" --bin wasm-bindgen
  fi
  # Trunk runs offline, so that it downloads no tools of its own, and cargo inherits that.
  for_wasm cargo fetch --locked --quiet --target wasm32-unknown-unknown
  cargo fetch --locked --quiet
}

has_recent_node() { has node && [ "$(node -p 'parseInt(process.versions.node)')" -ge "$OLDEST_NODE" ]; }

need_node() {
  need npm nodejs npm
  has_recent_node ||
    fail "Node.js $(node --version) is too old. Please install $OLDEST_NODE or later from https://nodejs.org, then run this again"
  if ! cmp -s package-lock.json node_modules/.installed-lock; then
    say "Installing the packages in package-lock.json into node_modules"
    npm ci --no-audit --no-fund
    cp package-lock.json node_modules/.installed-lock
  fi
}

need_avr() {
  need_rust
  need_node
  need avr-gcc gcc-avr avr-libc
  printf '#include <simavr/sim_avr.h>\n#include <libelf.h>\n' | cc -E - >/dev/null 2>&1 ||
    apt_install simavr libsimavr-dev libelf-dev
  [ -d "${ARDUINO_AVR:-/usr/share/arduino/hardware/arduino/avr}" ] || apt_install arduino-core-avr
}

need_clang() {
  local name
  for name in "${RINGSIDE_CLANG:-clang}" $(seq -f clang-%g "$OLDEST_CLANG" 30); do
    has "$name" && [ "$("$name" -dumpversion | cut -d . -f 1)" -ge "$OLDEST_CLANG" ] && return
  done
  apt_install clang-22
}

# Prints the folder that holds the cargo and the rustc that Cargo.toml names as the oldest.
oldest_rust() {
  local version
  version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
  if from_conda_forge rust "$version"; then
    echo "$CACHE/rust-$version/bin"
  else
    has rustup || fail "please install rustup or micromamba, to fetch Rust $version, then run this again"
    rustup toolchain install --profile minimal "$version" >&2
    dirname "$(rustup which --toolchain "$version" cargo)"
  fi
}

need_browsers() {
  # With no window to draw round each page, the headless shell runs the tests in two thirds of the time.
  local chromium=chromium
  if is_debian; then chromium="chromium-headless-shell"; fi
  [ -n "${CHROMIUM:-}" ] || need $chromium $chromium fonts-dejavu-core fonts-liberation
  [ -n "${FIREFOX:-}" ] || has firefox || need firefox-esr firefox-esr
}
