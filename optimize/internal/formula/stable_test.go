package formula

import (
	"slices"
	"testing"
)

func TestStableSetsAreMaximal(t *testing.T) {
	// Options 0 and 1 each conflict with a private option, and both with the middle one.
	got := stableSets([]set{"\x03", "\x06", "\x00"})
	if want := [][2]set{{"\x01", "\x03"}, {"\x02", "\x06"}, {"\x03", "\x02"}}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
