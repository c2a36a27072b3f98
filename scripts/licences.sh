#!/usr/bin/env bash
# Prints the licences of everything that is built into Marey, on any system.
set -euo pipefail
cd "$(dirname "$0")/.."

section() { printf '\n======== %s ========\n\n' "$1" && cat "$2"; }

echo "Marey contains the following works of others."
section Go "$(go env GOROOT)/LICENSE"
section "HiGHS, as built by the npm package highs" optimize/internal/highs/wasm/LICENSE

for os in linux windows darwin; do
  GOOS=$os CGO_ENABLED=1 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' .
done | sort -u | while read -r module folder; do
  files=$(find "$folder" -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'unlicense*' \) \
    -not -name '*.go' -not -path '*/testdata/*' | sort)
  [ -n "$files" ] || { echo "$module has no licence file" >&2; exit 1; }
  while read -r file; do section "$module ${file#"$folder"/}" "$file"; done <<<"$files"
done
