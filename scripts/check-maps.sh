#!/bin/sh
# Lints and type-checks the page's scripts, tries the page in headless Chromium, and checks map files against GDAL.
# It installs what is missing, and uses the release binary. With SCREENSHOTS=FOLDER it saves a picture of each page.
set -eu
cd "$(dirname "$0")/.."

missing=""
for need in chromium:chromium ogrinfo:gdal-bin npm:npm; do
    command -v "${need%:*}" >/dev/null || missing="$missing ${need#*:}"
done
if [ -n "$missing" ]; then
    echo "Installing$missing"
    as_root=$([ "$(id -u)" -eq 0 ] || echo sudo)
    $as_root apt-get update -qq
    # The packages are a list of words.
    # shellcheck disable=SC2086
    $as_root apt-get install -y --no-install-recommends $missing fonts-liberation
fi
[ -x target/release/hedgerow ] || cargo build --release --locked

tools=tests/maps
npm ci --prefix $tools --no-audit --no-fund
$tools/node_modules/.bin/eslint --config $tools/eslint.config.js --max-warnings 0 src/render/picture/page/scripts $tools/*.js
$tools/node_modules/.bin/tsc --project $tools
node --test $tools/*.test.js
