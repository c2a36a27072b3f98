package cli

import (
	"os"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress is a bar on standard error. It shows nothing unless that is a terminal.
type progress struct{ bar *progressbar.ProgressBar }

const progressSteps = 1000

func newProgress(env *Env) progress {
	file, isFile := env.Stderr.(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		return progress{}
	}
	return progress{progressbar.NewOptions(progressSteps, progressbar.OptionSetWriter(file),
		progressbar.OptionSetWidth(24), progressbar.OptionSetPredictTime(false), progressbar.OptionClearOnFinish())}
}

// show takes the share done, from 0 to 1. A bar that cannot be drawn is no error.
func (p progress) show(done float64, text string) {
	if p.bar != nil {
		p.bar.Describe(text)
		_ = p.bar.Set(min(int(done*progressSteps), progressSteps-1))
	}
}

func (p progress) clear() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}
