name: Release
on:
  push:
    tags: ["v*"]

jobs:
  test:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with: {go-version-file: go.mod}
      - run: .ci/run

  build:
    needs: test
    strategy:
      matrix:
        include:
          - {name: amd64, os: ubuntu-22.04, make: package TARGETS="linux windows commands"}
          - {name: linux-arm64, os: ubuntu-22.04-arm, make: package TARGETS=linux}
          - {name: windows-arm64, os: ubuntu-22.04, make: cross-windows ARCH=arm64}
          - {name: macos, os: macos-14, make: cross-darwin}
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with: {go-version-file: go.mod}
      - if: startsWith(matrix.make, 'cross')
        run: |
          go install github.com/fyne-io/fyne-cross@latest
          go install fyne.io/tools/cmd/fyne@v1.7.4
      - run: make ${{ matrix.make }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist/marey*

  publish:
    needs: build
    runs-on: ubuntu-22.04
    permissions: {contents: write}
    steps:
      - uses: actions/download-artifact@v4
        with: {merge-multiple: true}
      - run: sha256sum marey* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes marey* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
