#!/usr/bin/env bash
# Installs the Debian packages that are missing for a purpose: build, test, package, try or npm.
# On other systems it only says what is needed.
set -euo pipefail

build=(gcc libc6-dev pkg-config libgl1-mesa-dev libgl1-mesa-dri xorg-dev libxkbcommon-dev)
case "${1:-build}" in
  build) wanted=("${build[@]}") ;;
  test) wanted=("${build[@]}" xvfb xdotool) ;;
  package) wanted=("${build[@]}" binutils xz-utils gcc-mingw-w64-x86-64 nsis) ;;
  try) wanted=("${build[@]}" xvfb xauth xdotool imagemagick unzip desktop-file-utils shared-mime-info gcc-mingw-w64-x86-64 wine wine64) ;;
  npm) wanted=(npm) ;;
  *) echo "usage: $0 build|test|package|try|npm" >&2; exit 2 ;;
esac

if ! command -v dpkg-query >/dev/null; then
  echo "This is not a Debian system. Marey needs the equivalents of: ${wanted[*]}" >&2
  exit 0
fi

missing=()
for package in "${wanted[@]}"; do
  [ "$(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

root=()
[ "$(id -u)" -eq 0 ] || root=(sudo)
echo "Installing ${missing[*]}" >&2
"${root[@]}" apt-get update -qq
"${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
