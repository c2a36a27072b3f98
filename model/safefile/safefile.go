// Package safefile writes files by rename, so that after an error or a crash a
// path holds either its old content or the whole new one.
package safefile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what fill writes. An existing file keeps
// its permissions, and a symbolic link keeps pointing to the new content.
func Write(path string, fill func(io.Writer) error) error {
	return explain(path, write(path, fill))
}

// Probe returns the error that Write would meet for want of a folder or of
// permission, so that a long run can fail before it starts.
func Probe(path string) error {
	_, file, err := begin(path)
	if err == nil {
		err = errors.Join(file.Close(), os.Remove(file.Name()))
	}
	return explain(path, err)
}

func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err // its path is the temporary file's
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// begin creates the temporary file beside the path's real target.
func begin(path string) (target string, file *os.File, err error) {
	target = path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(target); err == nil {
		if !info.Mode().IsRegular() {
			return "", nil, errors.New("it is not a regular file")
		}
		mode = info.Mode().Perm()
	}
	temp := filepath.Join(filepath.Dir(target), ".marey-"+rand.Text()[:10]+".tmp")
	file, err = os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	return target, file, err
}

func write(path string, fill func(io.Writer) error) error {
	target, file, err := begin(path)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(file.Name()) }() // already gone after the rename
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err = fill(buffer); err == nil {
		err = errors.Join(buffer.Flush(), file.Sync())
	}
	if err = errors.Join(err, file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), target)
}
