package safefile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"marey/model/safefile"
)

func TestAFailedWriteLeavesTheOldFileAndNoOther(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "file")
	write := func(text string, result error) error {
		return safefile.Write(path, func(w io.Writer) error { _, _ = io.WriteString(w, text); return result })
	}
	full := errors.New("the disk is full")
	if err := errors.Join(write("old", nil), safefile.Probe(path)); err != nil {
		t.Fatal(err)
	}
	if err := write("new", full); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	content, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(folder); string(content) != "old" || len(entries) != 1 {
		t.Errorf("the folder holds %v, and the file %q", entries, content)
	}
	if safefile.Probe(folder) == nil || safefile.Probe(filepath.Join(folder, "no", "file")) == nil {
		t.Error("a folder or a path in a missing one passes the probe")
	}
}
