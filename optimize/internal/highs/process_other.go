//go:build !windows

package highs

import (
	"os"
	"syscall"
)

// executable prefers the running image, because an upgrade may have replaced
// the file.
func executable() (string, error) {
	const image = "/proc/self/exe"
	if _, err := os.Stat(image); err == nil {
		return image, nil
	}
	return os.Executable()
}

func processAttributes() *syscall.SysProcAttr { return nil }
