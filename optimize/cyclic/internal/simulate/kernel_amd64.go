package simulate

import "golang.org/x/sys/cpu"

func fastest() kernel {
	if cpu.X86.HasAVX2 {
		return kernel{advanceAVX2, countAVX2}
	}
	return portable
}

//go:noescape
func advanceAVX2(ring []times, starts []int, earliest []int64, arcs []arc, key uint64, table *quantileTable)

//go:noescape
func countAVX2(now []times, planned []int64, arrivals []int32, gamma int64, sums *counts)
