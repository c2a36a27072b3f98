#!/usr/bin/env bash
# Tries what `make package` built, away from the checkout, by command and in the
# window: try-packages.sh deb|tarball|windows|source ...
# "deb" installs and removes the package, and so needs root. Screenshots go to dist/tried.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
[ -n "${MAREY_ON_XVFB:-}" ] || MAREY_ON_XVFB=1 exec xvfb-run -a -s '-screen 0 1400x800x24' "$0" "$@"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$root/dist/tried"
cd "$work"
GOCACHE=$(go env GOCACHE) # stays where it is, or the build from source would start cold
export GOCACHE XDG_CONFIG_HOME=$work/config XDG_CACHE_HOME=$work/cache WINEPREFIX=$work/wine WINEDEBUG=-all

by_command() {
  rm -rf demo solution.csv report.pdf
  "$@" demo --out demo
  "$@" optimize demo --out solution.csv --time-limit 1s
  "$@" check demo --solution solution.csv
  "$@" report demo --solution solution.csv --out report.pdf
}

with_highs() { "$@" optimize demo --out exact.csv --method mip --from 8:00 --to 8:00:30 --time-limit 60s --json | grep '"optimal"'; }

# in_window NAME COMMAND...: opens the study, optimises it and saves a project.
in_window() {
  local name=$1 window
  shift
  rm -f tried.marey
  "$@" ./demo &
  window=$(timeout 120 xdotool search --sync --onlyvisible --name 'Underground.*Marey')
  xdotool windowmove "$window" 0 0 windowfocus "$window" mousemove 600 300 sleep 3 key ctrl+r sleep 3 key Return sleep 16 \
    key ctrl+s sleep 3 type "${DRIVE:-}$work/tried.marey"
  xdotool key Return sleep 3
  import -window root "$root/dist/tried/$name.png"
  xdotool windowquit "$window" 2>/dev/null || kill $! 2>/dev/null || true # on Windows, the program that was started has handed over
  wait $! || true
  unzip -l tried.marey | grep 'versions/'
}

deb() {
  apt-get install -y -qq "$root"/dist/marey_*.deb
  desktop-file-validate /usr/share/applications/marey.planner.desktop
  grep 'x-marey-project:\*.marey' /usr/share/mime/globs2
  grep 'x-marey-project=marey.planner' /usr/share/applications/mimeinfo.cache
  by_command /usr/bin/marey
  with_highs /usr/bin/marey
  in_window deb /usr/bin/marey
  apt-get remove -y -qq marey
}

tarball() {
  tar xf "$root"/dist/marey-*-linux-"$(go env GOARCH)".tar.xz
  make -C marey user-install HOME="$work/home"
  grep 'x-marey-project:\*.marey' home/.local/share/mime/globs2
  by_command home/.local/bin/marey
  with_highs home/.local/bin/marey
}

windows() {
  wineboot --init
  [ -f wine/drive_c/windows/system32/bcryptprimitives.dll ] ||
    x86_64-w64-mingw32-gcc -shared -o wine/drive_c/windows/system32/bcryptprimitives.dll "$root/scripts/packaging/prng.c"
  wine "$root"/dist/marey-*-setup.exe /S '/D=C:\Marey'
  wine reg query 'HKCU\Software\Classes\Marey.Project\shell\open\command' | grep marey-window.exe
  by_command wine 'C:\Marey\marey.exe'
  with_highs wine 'C:\Marey\marey.exe'
  DRIVE=Z: in_window windows wine 'C:\Marey\marey.exe'
  wineserver -k && wineserver -w
}

from_source() {
  git clone -q "file://$root" clone
  (cd clone && GOBIN=$work/bin go install .)
  rm -rf clone
  by_command bin/marey
  in_window source bin/marey
}

for target in "$@"; do
  case "$target" in
    deb | tarball | windows) "$target" ;;
    source) from_source ;;
    *) echo "usage: $0 deb|tarball|windows|source ..." >&2; exit 2 ;;
  esac
  echo "$target works"
done
