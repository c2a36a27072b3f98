package cli

import (
	"math"

	"marey/model"
	"marey/optimize"
	"marey/power"
)

// methodFlags choose and tune the method. A flag that is not given keeps the
// setting that did best in the method's paper.
type methodFlags struct {
	Method     string   `placeholder:"NAME" help:"search (the default for optimize), mip (the default for export), benders or sparse-cut; on the DC grid base-star, rlx, sb, dc-benders or dc-benders-incumbent."`
	Resolution *float64 `group:"Published methods:" placeholder:"0.1" help:"How far apart the options in one bucket of the DC methods may lie, from 0 to inf."`
	Slack      *string  `group:"Published methods:" placeholder:"KIND" help:"How lambda changes a sparse cut: absolute, relative or balanced."`
	Lambda     *float64 `group:"Published methods:" placeholder:"X" help:"The slack of a sparse cut. Write a negative one as --lambda=-5."`
	Master     *string  `group:"Published methods:" placeholder:"OBJECTIVE" help:"What the sparse-cut master also minimises: none, actual-recup, gross-con or net-con."`
	NetCut     *bool    `group:"Published methods:" negatable:"" help:"Give the sparse-cut master the net-energy cut."`
	Restart    *int     `group:"Published methods:" placeholder:"CUTS" help:"Restart sparse-cut once, after this many cuts; 0 for never."`

	recovery model.Recovery
}

// settle lets a DC method imply the DC model, and notes the recovery rule, on
// which the best settings depend.
func (f *methodFlags) settle(scoring *scoringFlags) {
	if m, _ := optimize.LookupMethod(f.Method); m.DC && scoring.Model == power.Lossless {
		scoring.Model = power.DC
	}
	f.recovery = scoring.Recovery
}

// AfterApply is called by kong once the flags are read.
func (c *optimizeCommand) AfterApply() error {
	c.settle(&c.scoringFlags)
	return nil
}

func overrideWith[T any](setting, flag *T) {
	if flag != nil {
		*setting = *flag
	}
}

func (f *methodFlags) advanced() (settings optimize.MethodSettings) {
	if overrideWith(&settings.Resolution, f.Resolution); f.Resolution != nil && *f.Resolution == 0 {
		settings.Resolution = math.SmallestNonzeroFloat64
	}
	cut := optimize.DefaultSparseCut(f.recovery)
	if f.Slack != nil && *f.Slack != cut.Slack {
		cut.Slack, cut.Lambda = *f.Slack, 0 // the best lambda has another unit
	}
	overrideWith(&cut.Lambda, f.Lambda)
	overrideWith(&cut.Master, f.Master)
	overrideWith(&cut.NetCut, f.NetCut)
	overrideWith(&cut.RestartAfter, f.Restart)
	settings.SparseCut = &cut
	return settings
}
