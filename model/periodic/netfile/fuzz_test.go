package netfile_test

import (
	"testing"
	"testing/fstest"

	"marey/model/internal/filetest"
	"marey/model/periodic"
	"marey/model/periodic/netfile"
)

func filesOf(tb testing.TB, n *periodic.Network) fstest.MapFS {
	files := fstest.MapFS{}
	if err := netfile.WriteFiles(n, filetest.Into(files)); err != nil {
		tb.Fatal(err)
	}
	return files
}

// survives demands that a network can be scored, routed, written and read again.
func survives(t *testing.T, n *periodic.Network) {
	times := make(periodic.Timetable, len(n.Events))
	broken := len(n.Evaluate(times).Broken)
	n.Route(times)
	if again, err := netfile.ReadFS("", filesOf(t, n)); err != nil || len(again.Evaluate(times).Broken) != broken {
		t.Fatalf("the network does not survive writing: %v", err)
	}
}

func FuzzFolder(f *testing.F) {
	whole := filesOf(f, sample())
	filetest.Fuzz(f, whole, func(t *testing.T, files fstest.MapFS) {
		if n, err := netfile.ReadFS("", files); err == nil {
			survives(t, n)
		}
	})
}

func FuzzPESPlib(f *testing.F) {
	f.Add("2 3 60\n1; 1; 2; 5; 8; 10\n2; 2; 3; 1; 60; 0\n")
	f.Add("# index; from; to; lower; upper; weight\n1,1,2,5,8,10\n2,2,1,-1,70,0.5\n")
	f.Fuzz(func(t *testing.T, text string) {
		if n, err := netfile.Read(writeFile(t, text)); err == nil {
			survives(t, n)
		}
	})
}
