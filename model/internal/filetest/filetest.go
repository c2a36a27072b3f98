// Package filetest keeps a format's files in memory for tests.
package filetest

import (
	"bytes"
	"io"
	"maps"
	"slices"
	"testing"
	"testing/fstest"
)

// Into returns a writer of files that puts each into files.
func Into(files fstest.MapFS) func(name string, fill func(io.Writer) error) error {
	return func(name string, fill func(io.Writer) error) error {
		var data bytes.Buffer
		err := fill(&data)
		files[name] = &fstest.MapFile{Data: data.Bytes()}
		return err
	}
}

// Fuzz varies one of the files at a time, and hands each such set to read.
func Fuzz(f *testing.F, whole fstest.MapFS, read func(t *testing.T, files fstest.MapFS)) {
	names := slices.Sorted(maps.Keys(whole))
	for i, name := range names {
		f.Add(uint8(i), whole[name].Data)
	}
	f.Fuzz(func(t *testing.T, which uint8, content []byte) {
		files := maps.Clone(whole)
		files[names[int(which)%len(names)]] = &fstest.MapFile{Data: content}
		read(t, files)
	})
}
