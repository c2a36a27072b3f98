package session

import (
	"cmp"
	"io"

	"marey/app/internal/project"
	"marey/model"
	"marey/model/eetlib"
	"marey/model/safefile"
)

// ReadStudy opens whatever the window and the commands accept as a study: a
// folder, a zip or a project, whose pins then are the study's.
func ReadStudy(path string) (*model.Study, error) {
	if !project.Is(path) {
		return eetlib.Read(path)
	}
	p, err := project.ReadStudy(path)
	return p.Study, err
}

// ReadDocument opens the same as [ReadStudy], with a project's versions, its
// saved views and the view in which it was left.
func ReadDocument(path string) (Document, ViewState, error) {
	if !project.Is(path) {
		s, err := eetlib.Read(path)
		if err != nil {
			return Document{}, ViewState{}, err
		}
		d := NewDocument(s)
		return d, d.FirstView(), nil
	}
	p, err := project.ReadStudy(path)
	if err != nil {
		return Document{}, ViewState{}, err
	}
	d := NewDocument(p.Study)
	d.Versions, d.Views = nil, p.Views
	for _, v := range p.Versions {
		d.add(v)
	}
	for _, ids := range p.Corridors {
		if c, known := d.corridorThrough(ids); known {
			d.Corridors = append(d.Corridors, c)
		}
	}
	d.Current, d.Compared = cmp.Or(d.VersionByID(p.View.Version), d.Draft()), d.VersionByID(p.View.Compared)
	return d, p.View, nil
}

// Write stores the document as a project that opens in the given view.
func (d Document) Write(path string, view ViewState) error {
	p := project.Study{Study: d.PinnedStudy(), Views: d.Views, View: view}
	for _, v := range d.Versions {
		p.Versions = append(p.Versions, v.Version)
	}
	for _, c := range d.Corridors[d.found:] {
		p.Corridors = append(p.Corridors, d.StationIDs(c))
	}
	return project.WriteStudy(path, p)
}

// WriteSolution stores a timetable as a solution file, by rename.
func WriteSolution(path string, s *model.Study, t model.Timetable) error {
	return safefile.Write(path, func(w io.Writer) error { return eetlib.WriteSolution(w, s, t) })
}
