//go:build nogui

package app

import "errors"

func openWindow(_, _ string, _ bool) error {
	return errors.New("this build has no window; \"marey --help\" lists the commands")
}
