package cli

import "marey/optimize"

// methodFlags choose and tune the method.
type methodFlags struct {
	Method string `default:"search" help:"The method."`
}

func (f methodFlags) advanced() optimize.MethodSettings { return optimize.MethodSettings{} }
