#!/usr/bin/env bash
# Builds the window program with fyne-cross into dist/: cross.sh linux|windows|darwin ARCH...
# fyne-cross must be on PATH. It needs Docker, or for darwin a Mac.
set -euo pipefail
cd "$(dirname "$0")/.."
os=$1
shift
command -v fyne-cross >/dev/null || { echo "Install fyne-cross first: go install github.com/fyne-io/fyne-cross@latest" >&2; exit 1; }
setting() { sed -n "s/^ *$1 = \"\(.*\)\"/\1/p" FyneApp.toml; }

mkdir -p dist
for arch in "$@"; do
  fyne-cross "$os" -arch "$arch" -app-id "$(setting ID)" -app-version "$(setting Version)" -icon "$(setting Icon)" -env GOTOOLCHAIN=auto
  built=fyne-cross/dist/$os-$arch
  cp -R README.md LICENSE docs "$built"
  scripts/licences.sh >"$built/THIRD-PARTY-LICENCES.txt"
  tar -C "$built" -czf "dist/marey-$(setting Version)-$os-$arch-cross.tar.gz" .
done
