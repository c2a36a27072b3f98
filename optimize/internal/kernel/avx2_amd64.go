package kernel

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

//go:noescape
func addAVX2(l *Load, at int32, t *Trace, negate int32)

//go:noescape
func priceAVX2(f *Field, at int32, groups []Group, costs []Vector)

//go:noescape
func dotAVX2(f *Field, at int32, groups []Group, costs []Vector)

//go:noescape
func relaxAVX2(s *Stage)
