package fold

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

//go:noescape
func foldAVX2(values *float32, to, base, period, padded int32, steps []Step, terms []Term)
