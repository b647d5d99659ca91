#!/usr/bin/env bash
# Install the committed tree as a wheel and straight from git, outside the checkout, and use both.
set -euo pipefail
checkout=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1

git clone --quiet "$checkout" source
for how in wheel git; do
  "${PYTHON:-python3}" -m venv "$how"
  if [ "$how" = wheel ]; then
    wheel/bin/pip wheel --no-deps --wheel-dir dist ./source
    wheel/bin/pip install dist/bintrack-*.whl
  else
    git/bin/pip install "git+file://$checkout"
  fi
  "$how/bin/bintrack" convert source/examples/ridge.gpx -o "$how.trk" 2>/dev/null
  "$how/bin/bintrack" convert "$how.trk" -o "$how.kmz" --geoid 2>/dev/null
  "$how/bin/bintrack" check "$how.trk"
  "$how/bin/bintrack" convert "$how.trk" -o - --to gpx 2>/dev/null | grep -c '<trkpt' >/dev/null
  "$how/bin/bintrack" view "$how.trk" -o "$how.html"
  "$how/bin/bintrack" specs -o "$how-ksy"
  diff -r source/ksy "$how-ksy"
  test -f "$how"/lib/python*/site-packages/bintrack/py.typed
done
