#!/usr/bin/env bash
# Installs what the tests need beyond the build, and says so.
set -euo pipefail
cd "$(dirname "$0")/.."
. pkg-config/toolchain.sh
. pkg-config/install.sh

pkg-config/setup.sh

{ cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1 ||
  rustup_add clippy rustfmt || apt_install "clippy and rustfmt" rust-web-clippy rustfmt-web
[ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome || apt_install Chromium chromium
[ -n "${FIREFOX:-}" ] || has firefox-esr || has firefox || apt_install Firefox firefox-esr
has pdftoppm && has pdftotext || apt_install "Poppler, to read printed pages" poppler-utils

if [ "$(uname)" = Linux ]; then
  has "${WEBKIT_DRIVER:-WebKitWebDriver}" && has xvfb-run && has xauth && has dbus-run-session &&
    [ -f /usr/share/i18n/locales/en_US ] ||
    apt_install "WebKitGTK with its WebDriver, Xvfb, D-Bus and the locales' sources" webkit2gtk-driver xvfb xauth dbus locales
  mkdir -p target/locales
  [ -d target/locales/en_US.UTF-8 ] || localedef -i en_US -f UTF-8 target/locales/en_US.UTF-8
fi

# The venv keeps a copy of the list that it was made from.
if ! cmp -s tests/requirements.txt target/venv/requirements.txt; then
  python3 -c 'import ensurepip' 2>/dev/null || apt_install "Python with venv" python3-venv
  python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' || fail "please install Python 3.11 or later, then run make again"
  echo "setup: installing Jupyter, Dask, Sphinx, MkDocs, pytest, ruff and mypy in target/venv (pip install)"
  python3 -m venv --clear target/venv
  # The tests fill other environments from the same wheels.
  pip=(target/venv/bin/pip --quiet --disable-pip-version-check)
  "${pip[@]}" wheel --wheel-dir target/venv/wheels --requirement tests/requirements.txt
  "${pip[@]}" install --no-index --find-links target/venv/wheels --requirement tests/requirements.txt
  cp tests/requirements.txt target/venv
fi

# What an exported notebook fetches from a CDN. Only their bundles are needed, and not the hundreds of packages behind them.
for package in requirejs@2.3.8 @jupyter-widgets/html-manager@1.0.15 anywidget@0.11.0; do
  folder="target/cdn/${package%@*}"
  [ "$(cat "$folder/stamp" 2>/dev/null)" != "$package" ] || continue
  echo "setup: fetching $package into target/cdn (npm pack)"
  rm -rf "$folder"
  mkdir -p "$folder"
  (cd "$folder" && tar -xzf "$(npm pack --silent "$package")" --strip-components=1)
  echo "$package" >"$folder/stamp"
done
