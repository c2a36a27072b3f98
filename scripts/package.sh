#!/usr/bin/env bash
# Builds packages into dist/: package.sh linux|windows|commands ...
# `make package` installs the tools first and passes their paths as NFPM and FYNE.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
version=$(sed -n 's/^ *Version = "\(.*\)"/\1/p' FyneApp.toml)
stage=$(mktemp -d)
trap 'rm -rf "$stage" "$root"/marey_windows_amd64.syso' EXIT

[ -f optimize/internal/highs/wasm/highs.wasm ] || { echo "HiGHS is missing: run scripts/highs.sh" >&2; exit 1; }
mkdir -p dist "$stage/manual"
cp scripts/packaging/* assets/icon.png "$stage"
cp -R README.md LICENSE docs "$stage/manual"
scripts/licences.sh >"$stage/manual/THIRD-PARTY-LICENCES.txt"

# build OUTPUT [LINKER FLAGS [TAGS]]
build() { go build -trimpath -ldflags "-s -w ${2:-}" -tags "${3:-}" -o "$stage/$1" .; }

linux() {
  local arch glibc share
  arch=$(go env GOARCH)
  build marey
  glibc=$(objdump -T "$stage/marey" | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -n 1)
  (cd "$stage" && ARCH=$arch VERSION=$version GLIBC=${glibc#GLIBC_} "$NFPM" package --packager deb --target "$root/dist/")

  mkdir -p "$stage/tarball/assets"
  cp FyneApp.toml go.mod main.go "$stage/tarball"
  cp assets/icon.png "$stage/tarball/assets"
  (cd "$stage/tarball" && XZ_OPT=-0 "$FYNE" package --os linux --executable "$stage/marey" && tar xf Marey.tar.xz)
  share=$(find "$stage/tarball/marey" -type d -name share)
  install -Dm644 -t "$share/applications" "$stage/marey.planner.desktop"
  install -Dm644 -t "$share/mime/packages" "$stage/marey.planner.xml"
  mkdir "$share/doc" && cp -R "$stage/manual" "$share/doc/marey"
  cat "$stage/tarball.mk" >>"$stage/tarball/marey/Makefile"
  XZ_OPT=-3 tar -C "$stage/tarball" --owner=0 --group=0 -Jcf "dist/marey-$version-linux-$arch.tar.xz" marey
}

# A Windows program either has a console or not, so there are two.
windows() {
  go run ./assets/internal/icon "$stage/icon.ico"
  sed -i "s/@VERSION@/$version/; s/@COMMAS@/${version//./,}/" "$stage/marey.rc"
  x86_64-w64-mingw32-windres -I "$stage" "$stage/marey.rc" -O coff -o marey_windows_amd64.syso
  GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc build marey-window.exe -H=windowsgui
  GOOS=windows GOARCH=amd64 CGO_ENABLED=0 build marey.exe "" nogui
  rm marey_windows_amd64.syso
  makensis -V2 -DVERSION="$version" -DOUT="$root/dist/marey-$version-windows-amd64-setup.exe" "$stage/marey.nsi"
}

# The nogui build, for servers on every system.
commands() {
  local os arch name
  for os in linux windows darwin; do
    for arch in amd64 arm64; do
      name=marey$(GOOS=$os go env GOEXE)
      GOOS=$os GOARCH=$arch CGO_ENABLED=0 build "$name" "" nogui
      tar -C "$stage" --owner=0 --group=0 -czf "dist/marey-$version-$os-$arch-nogui.tar.gz" "$name" manual
    done
  done
}

for target in "$@"; do
  case "$target" in
    linux | windows | commands) "$target" ;;
    *) echo "usage: $0 linux|windows|commands ..." >&2; exit 2 ;;
  esac
done
(cd dist && sha256sum marey[-_]* >SHA256SUMS && cat SHA256SUMS)
