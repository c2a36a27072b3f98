package session

import (
	"io"

	"marey/model"
	"marey/model/eetlib"
	"marey/model/safefile"
)

// ReadStudy opens whatever the window and the commands accept as a study.
func ReadStudy(path string) (*model.Study, error) { return eetlib.Read(path) }

// WriteSolution stores a timetable as a solution file, by rename.
func WriteSolution(path string, s *model.Study, t model.Timetable) error {
	return safefile.Write(path, func(w io.Writer) error { return eetlib.WriteSolution(w, s, t) })
}
