#!/bin/sh
# Installs the Debian packages that the build needs, and with the argument "system" SageMath too.
set -eu

if ! command -v apt-get >/dev/null; then
    echo "No apt-get here: assuming a C++ compiler and the headers of Python, GMP and FLINT." >&2
    exit 0
fi

packages="g++ libflint-dev libgmp-dev python3-dev python3-pip python3-venv"
if [ "${1:-}" = system ] && ! command -v sage >/dev/null; then
    packages="$packages sagemath"
fi

missing=""
for package in $packages; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=$([ "$(id -u)" = 0 ] || echo sudo)
$as_root apt-get update -qq
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
