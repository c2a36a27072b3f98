# Read in the staging folder that scripts/package.sh fills.
name: marey
arch: ${ARCH}
version: ${VERSION}
section: science
maintainer: The Marey authors
license: MIT
description: |
  Timetable planner for railways and metros
  Shifts a timetable by seconds so that braking trains feed accelerating ones,
  simulates the DC grid, and makes periodic timetables robust against delays.
depends: ["libc6 (>= ${GLIBC})", libgl1, libx11-6, libxcursor1, libxi6, libxinerama1, libxrandr2, libxxf86vm1, shared-mime-info]
recommends: [libgl1-mesa-dri, desktop-file-utils]
deb:
  compression: xz
contents:
  - {src: marey, dst: /usr/bin/marey}
  - {src: marey.planner.desktop, dst: /usr/share/applications/marey.planner.desktop}
  - {src: marey.planner.xml, dst: /usr/share/mime/packages/marey.planner.xml}
  - {src: icon.png, dst: /usr/share/icons/hicolor/512x512/apps/marey.planner.png}
  - {src: manual/LICENSE, dst: /usr/share/doc/marey/copyright}
  - {src: manual, dst: /usr/share/doc/marey, type: tree}
