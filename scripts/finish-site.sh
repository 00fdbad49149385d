#!/bin/sh
# Trunk's post-build hook: adds the service worker and, if npm's packages are there, the emulator.
set -eu
site=$TRUNK_STAGING_DIR

if [ -x node_modules/.bin/esbuild ]; then
  licence="/*! Includes avr8js. $(cat node_modules/avr8js/LICENSE) */"
  node_modules/.bin/esbuild web/emulator/worker.js --bundle --minify --log-level=warning \
    --banner:js="$licence" --outfile="$site/emulator.js"
  node_modules/.bin/esbuild "$site"/ringside-web*.js --minify --log-level=warning --outdir="$site" --allow-overwrite
fi

files=$(cd "$site" && find . -type f | sort | xargs)
version=$(cd "$site" && echo "$files" | xargs cat | cksum | cut -d ' ' -f 1)
sed "s|@VERSION@|$version|; s|@FILES@|$files|" web/service-worker.js >"$site/service-worker.js"
