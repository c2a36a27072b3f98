package eetlib

import (
	"io/fs"

	"marey/model"
	"marey/model/internal/bundle"
)

// ReadSolutionFS is [ReadSolution] for one of files. Messages call their folder name.
func ReadSolutionFS(s *model.Study, name string, files fs.FS, file string) (model.Timetable, error) {
	content, err := bundle.FromFS(name, files).Read(file)
	if err != nil {
		return nil, err
	}
	return parseSolution(s, content)
}
