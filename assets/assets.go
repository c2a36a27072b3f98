// Package assets holds the files that are built into the program.
package assets

import _ "embed" // for the icon

//go:generate go run ./internal/icon icon.png

// Icon is the program's icon, a PNG image.
//
//go:embed icon.png
var Icon []byte
