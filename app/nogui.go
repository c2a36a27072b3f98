//go:build nogui

package app

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
)

// openWindow hands over to the window program, which the Windows installer puts
// beside this one.
func openWindow(_, _ string, _ bool) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	sibling, err := exec.LookPath(filepath.Join(filepath.Dir(self), "marey-window"))
	if err != nil {
		return errors.New("this build has no window; \"marey --help\" lists the commands")
	}
	return exec.Command(sibling, os.Args[1:]...).Start()
}
