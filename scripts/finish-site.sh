#!/bin/sh
# Trunk's post-build hook: adds the texts, the readable edition, the service worker and, if npm's packages are there, the emulator,
# the editor and the compiler.
set -eu
site=$TRUNK_STAGING_DIR
clang=node_modules/@yowasp/clang

bundle() { node_modules/.bin/esbuild --bundle --minify --log-level=warning "$@"; }

# Compressing takes a while, so it is done once for each version. Each module is cut into parts, since some hosts
# take no file over 10 MB.
add_compiler() {
  folder=compiler/$(sed -n 's/^ *"version": "\(.*\)".*/\1/p' $clang/package.json)
  packed=node_modules/.cache/ringside/parts/$folder
  if [ ! -d "$packed" ]; then
    mkdir -p "$packed.part"
    for module in "$clang"/gen/*.wasm; do
      gzip -9 -n -c "$module" | split -b 8000000 -a 1 - "$packed.part/$(basename "$module").part-"
    done
    mv "$packed.part" "$packed"
  fi
  mkdir -p "$site/compiler"
  cp -R "$packed" "$site/$folder"
  bundle your-code=web/your-code/page.js your-code-worker=web/your-code/worker.js --outdir="$site" \
    --format=esm --external:./ringside-verifier.js --external:'node:*' \
    --define:COMPILER_PARTS="'$(cd "$packed" && echo *)'" \
    --define:COMPILER_FOLDER="'$folder/'" --define:COMPILER_BYTES="$(cat "$packed"/* | wc -c | tr -d ' ')"
}

licences() {
  printf 'The software that this site carries, and its licences.\n\n=== Ringside: MIT, or Apache 2.0 as below\n\n'
  cat LICENSE-MIT
  printf '\n=== firmware/colours.hex\n\nIt is linked with the Arduino AVR core, which is under the LGPL 2.1 or later: https://github.com/arduino/ArduinoCore-avr\n'
  for package in $(node -p 'Object.entries(require("./package-lock.json").packages).filter(([path, { dev }]) => path && !dev).map(([path]) => path).join(" ")'); do
    # The shim is for servers, and is in no bundle.
    case $package in "$clang" | */ssr-dom-shim) continue ;; esac
    printf '\n=== %s\n\n' "${package#node_modules/}"
    cat "$package"/LICENSE*
  done
  printf '\n=== @yowasp/clang: Apache 2.0. Clang and LLVM, inside it: Apache 2.0 with LLVM exceptions\n\n'
  cat LICENSE-APACHE web/your-code/LLVM-EXCEPTIONS.txt
}

# The edition's writer runs on this machine, so it takes the standard library as it comes.
add_edition() (
  unset CARGO_UNSTABLE_BUILD_STD CARGO_UNSTABLE_BUILD_STD_FEATURES RUSTC_BOOTSTRAP
  cargo run --quiet --locked -p ringside-edition -- "$site"
)

cp -R target/texts "$site/texts"
# The first build of `./dev serve` is the course alone, and must not wait for more.
if [ -f "$site/ringside-whole.js" ]; then add_edition; fi

if [ -x node_modules/.bin/esbuild ]; then
  bundle web/emulator/worker.js --banner:js="/*! Includes avr8js: see licences.txt. */" --outfile="$site/emulator.js"
  bundle web/emulator/parts.js --format=esm --banner:js="/*! Includes Wokwi Elements and Lit: see licences.txt. */" --outfile="$site/parts.js"
  add_compiler
  licences >"$site/licences.txt"
  node scripts/shorten-imports.js "$site"/ringside-*.js
  node_modules/.bin/esbuild "$site"/ringside-*.js --minify --log-level=warning --outdir="$site" --allow-overwrite
  node scripts/minify-page.js "$site/index.html"
fi

files=$(cd "$site" && find . -type f ! -path './compiler/*' ! -path './read/*' ! -name sitemap.xml | sort | xargs)
version=$(cd "$site" && echo "$files" | xargs cat | cksum | cut -d ' ' -f 1)
sed "s|@VERSION@|$version|; s|@FILES@|$files|" web/service-worker.js >"$site/service-worker.js"
page=$(sed "s|@VERSION@|$version|; /<link data-trunk/d" "$site/index.html")
printf '%s\n' "$page" >"$site/index.html"
