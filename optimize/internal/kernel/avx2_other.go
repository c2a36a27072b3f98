//go:build !amd64

package kernel

const hasAVX2 = false

// Fastest never selects these; they let the dispatch compile.
var (
	addAVX2   = addPortable
	priceAVX2 = pricePortable
	dotAVX2   = dotPortable
	relaxAVX2 = relaxPortable

	shiftAVX2      = shiftPortable
	accumulateAVX2 = accumulatePortable
	radiateAVX2    = radiatePortable
)
