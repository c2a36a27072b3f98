// Package bundle reads a set of files that is either a folder or a zip archive.
// Archives are read in memory and never unpacked to disk.
package bundle

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"marey/model"
)

// MaxFileBytes limits one file, after expansion if it is in an archive.
const MaxFileBytes = 1 << 30

// Bundle is an open folder or archive.
type Bundle struct {
	name   string
	files  fs.FS
	closer io.Closer
}

// Open opens the folder or archive at name. If the file marker is not at its
// top but in exactly one folder below, the bundle is that folder.
func Open(name, marker string) (*Bundle, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, fileError(name, err)
	}
	b := &Bundle{name: name, files: os.DirFS(name)}
	if !info.IsDir() {
		archive, err := zip.OpenReader(name)
		if err != nil {
			return nil, &model.InputError{File: name, Cause: "it is neither a folder nor a readable zip archive"}
		}
		b.files, b.closer = archive, archive
	}
	if below, _ := fs.Glob(b.files, "*/"+marker); !b.Has(marker) && len(below) == 1 {
		if sub, err := fs.Sub(b.files, path.Dir(below[0])); err == nil {
			b.name, b.files = filepath.Join(name, path.Dir(below[0])), sub
		}
	}
	return b, nil
}

// FromFS wraps files that are already open. Messages call them name.
func FromFS(name string, files fs.FS) *Bundle { return &Bundle{name: name, files: files} }

// Close releases an archive.
func (b *Bundle) Close() {
	if b.closer != nil {
		_ = b.closer.Close() // it was only read
	}
}

// Title is the bundle's name without folders or extension.
func (b *Bundle) Title() string {
	name := b.name
	if abs, err := filepath.Abs(name); err == nil {
		name = abs
	}
	return strings.TrimSuffix(filepath.Base(name), ".zip")
}

// Has reports whether the bundle holds the file.
func (b *Bundle) Has(file string) bool {
	_, err := fs.Stat(b.files, file)
	return err == nil
}

// File is a file's content, and its name for messages.
type File struct {
	Name string
	Data []byte
}

// Read returns one of the bundle's files.
func (b *Bundle) Read(file string) (File, error) {
	name := filepath.Join(b.name, file)
	f, err := b.files.Open(file)
	return readAll(name, f, err)
}

// ReadFile returns a file that stands alone.
func ReadFile(name string) (File, error) {
	f, err := os.Open(name)
	return readAll(name, f, err)
}

func readAll(name string, f fs.File, openErr error) (File, error) {
	if openErr != nil {
		return File{}, fileError(name, openErr)
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return File{}, fileError(name, err)
	}
	tooLarge := &model.InputError{File: name, Cause: fmt.Sprintf("it is larger than the limit of %d MB", MaxFileBytes>>20)}
	if info.Size() < 0 || info.Size() > MaxFileBytes {
		return File{}, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(f, MaxFileBytes+1))
	if err != nil {
		return File{}, fileError(name, err)
	}
	if len(data) > MaxFileBytes {
		return File{}, tooLarge
	}
	return File{name, data}, nil
}

func fileError(name string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return &model.InputError{File: name, Cause: "the file is missing"}
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &model.InputError{File: name, Cause: err.Error()}
}
