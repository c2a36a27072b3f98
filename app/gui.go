//go:build !nogui

package app

import (
	"marey/app/internal/window"
	"marey/app/internal/window/opengl"
)

func openWindow(version, path string, startPage bool) error {
	if err := opengl.Check(); err != nil {
		return err
	}
	return window.Run(version, path, startPage)
}
