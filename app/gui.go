//go:build !nogui

package app

import "marey/app/internal/window"

var openWindow = window.Run
