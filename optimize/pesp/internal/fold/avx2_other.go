//go:build !amd64

package fold

const hasAVX2 = false

// foldAVX2 is never called; it lets the dispatch compile.
func foldAVX2(*float32, int32, int32, int32, int32, []Step, []Term) {}
