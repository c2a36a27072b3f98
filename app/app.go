// Package app is the Marey program: its commands and its window.
package app

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"marey/app/internal/cli"
)

// Main runs the program with the given arguments and returns its exit status.
// It must be called on the main goroutine.
func Main(version string, args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second interrupt ends the program at once
	return cli.Run(cli.Env{Context: ctx, Stdout: os.Stdout, Stderr: os.Stderr, Version: version,
		OpenWindow: func(path string, startPage bool) error { return openWindow(version, path, startPage) }}, args)
}
