# shellcheck shell=bash
# One task_ function for each of ./dev's commands.

# index.html with the course as its only build.
course_alone() {
  sed '/data-type="worker"/d
    s/data-bin="ringside-course"/& data-cargo-no-default-features/
    s/Ringside could not be loaded[^<]*/This page is still being built. It opens by itself when it is ready./' index.html
}

need_node_if_any() {
  if has npm && has_recent_node; then
    need_node
  else
    say "Node.js $OLDEST_NODE or later is not installed, so the page will have no virtual board and no Your code."
  fi
}

# Once Trunk has built the course, its page becomes the real one, and Trunk builds the rest while it serves.
build_the_rest() {
  until [ dist/index.html -nt "$1" ]; do
    kill -0 $$ 2>/dev/null || return
    sleep 1
  done
  say "The course is ready. The other pages are being built."
  need_node_if_any
  ln -sf index.html "$1"
  # Trunk rebuilds when a file that it watches is written.
  date >web/.build-the-rest
}

task_serve() {
  need_site_tools
  local page=index.html
  if [ -f target/wasm32-unknown-unknown/site-dev/ringside-whole.wasm ]; then
    need_node_if_any
  else
    page=.first-page.html
    rm -f $page
    course_alone >$page
    build_the_rest $page &
  fi
  for_wasm trunk serve --offline --cargo-profile site-dev "$@" $page
}

# usage: build_site PROFILE [TRUNK FLAG...]
build_site() {
  need_site_tools
  need_node
  say "Building the site into dist/"
  for_wasm trunk build --offline --locked --cargo-profile "$@"
}

# A panic in the page only traps, so its wording is dead weight. Leaving it out takes a rebuilt standard library.
# Locations must stay, since the stepper finds the current line by them.
task_build() {
  need_rust
  local flags="-Zunstable-options -Cpanic=immediate-abort"
  (
    # shellcheck disable=SC2086
    if RUSTC_BOOTSTRAP=1 rustc $flags --print sysroot >/dev/null 2>&1; then
      export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort CARGO_UNSTABLE_BUILD_STD_FEATURES=optimize_for_size
      export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=$flags
    fi
    build_site site --release
  )
}

task_lint() {
  need_avr
  need shellcheck shellcheck
  need_actionlint
  say "Formatting and lints"
  cargo fmt --all --check
  cargo clippy --locked --workspace --all-targets -- -D warnings
  RUSTFLAGS="--cfg loom" cargo clippy --locked -p ringside-core --test loom --target-dir target/loom -- -D warnings
  (
    cd firmware || exit
    cargo fmt --check
    RUSTC_BOOTSTRAP=1 cargo clippy --locked --release --bins --examples --all-features -- -D warnings
    RUSTC_BOOTSTRAP=1 cargo clippy --locked --release --no-default-features -- -D warnings
  )
  eslint .
  tsc
  shellcheck -x dev .ci/run scripts/*.sh
  actionlint .github/workflows/*.yml
}

# These files need the CPU to keep up with real time, so each runs alone. The rest share the cores.
REAL_TIME='/(serial|virtual)\.test\.js$'

node_test() { node --test --test-reporter=spec "$@"; }

test_lint() { task_lint; }

test_rust() {
  need_avr
  need_clang
  say "Rust tests"
  cargo test --locked --workspace "$@"
}

test_loom() {
  need_rust
  RUSTFLAGS="--cfg loom" cargo test --locked -p ringside-core --test loom --target-dir target/loom
}

test_oldest() {
  need_avr
  need "clang-$OLDEST_CLANG" "clang-$OLDEST_CLANG"
  local tools
  tools=$(oldest_rust)
  say "The oldest Rust and the oldest clang"
  RUSTC=$tools/rustc "$tools/cargo" check --locked --workspace --target-dir target/oldest
  RINGSIDE_CLANG=clang-$OLDEST_CLANG node_test --test-name-pattern 'whole programs|examples' tests/cases.test.js
}

# usage: run_files FOLDER [NAME...]
run_files() {
  local folder=$1 name files=()
  for name in "${@:2}"; do
    [ -f "$folder/$name.test.js" ] || fail "there is no $folder/$name.test.js"
    files+=("$folder/$name.test.js")
  done
  [ $# -gt 1 ] || files=("$folder"/*.test.js)
  local alone=() together=()
  for name in "${files[@]}"; do
    if [[ $name =~ $REAL_TIME ]]; then alone+=("$name"); else together+=("$name"); fi
  done
  [ ${#together[@]} = 0 ] || node_test --test-concurrency="$(getconf _NPROCESSORS_ONLN)" "${together[@]}"
  [ ${#alone[@]} = 0 ] || node_test --test-concurrency=1 "${alone[@]}"
}

test_emulated() {
  need_avr
  need_clang
  say "The firmware and the drivers, emulated"
  run_files tests "$@"
}

test_sweep() { task_sweep; }

test_browser() {
  need_avr
  need_browsers
  build_site site-test
  say "The site, in browsers"
  run_files e2e "$@"
}

task_test() {
  local part parts=(lint rust loom emulated oldest sweep browser)
  if [ "${1:-}" = all ]; then
    export RINGSIDE_ALL=1
    shift
  fi
  for part in "${parts[@]}"; do
    if [ $# = 0 ]; then
      "test_$part"
    elif [ "$1" = "$part" ]; then
      "test_$part" "${@:2}"
      return
    fi
  done
  [ $# = 0 ] || fail "there is no part named $1. The parts are: ${parts[*]}"
}

task_firmware() {
  need_avr
  node tools/avr/prebuild.js
}

task_sweep() {
  need_avr
  say "Sweeping the compiled firmware"
  node tests/sweep/sweep.js
}

task_bench() {
  need_avr
  need_browsers
  need_clang
  need spin spin
  [ -x /usr/bin/time ] || apt_install time
  task_build
  say "The firmware, emulated"
  node bench/firmware.js
  say "The checker, native"
  cargo bench --quiet --locked -p ringside-teaching --bench checker
  node bench/rings.js
  node bench/programs.js
  say "The page, in Chromium"
  node e2e/bench.js
}

task_pictures() {
  need_browsers
  need convert imagemagick
  build_site site-test
  node e2e/pictures.js "$@"
}
