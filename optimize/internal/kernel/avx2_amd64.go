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

//go:noescape
func shiftAVX2(l *Load, at int32, t *Trace, negate int32) int32

//go:noescape
func accumulateAVX2(sums []Sums, costs []Vector, weight float32)

//go:noescape
func radiateAVX2(f *Field, at int32, t *Trace, gains *[2][2]int16)
