package netfile_test

import (
	"bytes"
	"io"
	"maps"
	"slices"
	"testing"
	"testing/fstest"

	"marey/model/periodic"
	"marey/model/periodic/netfile"
)

func filesOf(tb testing.TB, n *periodic.Network) fstest.MapFS {
	files := fstest.MapFS{}
	if err := netfile.WriteFiles(n, func(name string, fill func(io.Writer) error) error {
		var data bytes.Buffer
		err := fill(&data)
		files[name] = &fstest.MapFile{Data: data.Bytes()}
		return err
	}); err != nil {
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
	names := slices.Sorted(maps.Keys(whole))
	for i, name := range names {
		f.Add(uint8(i), whole[name].Data)
	}
	f.Fuzz(func(t *testing.T, which uint8, content []byte) {
		files := maps.Clone(whole)
		files[names[int(which)%len(names)]] = &fstest.MapFile{Data: content}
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
