package session

import (
	"fmt"
	"slices"

	"marey/app/internal/project"
	"marey/model"
)

// The parts of a document that are stored as they are.
type (
	Origin    = project.Origin
	Setting   = project.Setting
	ViewState = project.ViewState
	SavedView = project.SavedView
)

// Version is a named timetable with the rules it breaks. It never changes once made.
type Version struct {
	project.Version
	Violations []model.Violation
}

// Document is all that a planner has made of a study. Its slices and maps are
// replaced and never changed, so a copy is a snapshot that any goroutine may read.
type Document struct {
	Study     *model.Study
	Corridors []model.Corridor // the routes, their trunks, and those picked by hand
	Versions  []*Version       // the draft first
	Current   *Version         // the one shown and optimised
	Compared  *Version         // the one it is compared with; may be nil
	Pins      model.Pins
	Views     []SavedView

	found int // corridors
}

// NewDocument holds a study's draft and pins.
func NewDocument(s *model.Study) Document {
	d := Document{Study: s, Pins: s.Pins}
	d.findCorridors()
	d.Current = d.add(project.Version{ID: 1, Name: "Draft", Timetable: s.Draft()})
	d.Compared = d.Current
	return d
}

func (d *Document) findCorridors() {
	routes := d.Study.Corridors()
	d.Corridors = append(routes, d.Study.Trunks(routes)...)
	d.found = len(d.Corridors)
}

// Draft is the version that the study came with.
func (d Document) Draft() *Version { return d.Versions[0] }

// VersionByID returns nil if there is no such version.
func (d Document) VersionByID(id int) *Version {
	return d.versionWhere(func(v *Version) bool { return v.ID == id })
}

// VersionByName returns nil if there is no such version.
func (d Document) VersionByName(name string) *Version {
	return d.versionWhere(func(v *Version) bool { return v.Name == name })
}

func (d Document) versionWhere(holds func(*Version) bool) *Version {
	if i := slices.IndexFunc(d.Versions, holds); i >= 0 {
		return d.Versions[i]
	}
	return nil
}

// PinnedStudy is the study with the planner's pins in place of its own.
func (d Document) PinnedStudy() *model.Study {
	s := *d.Study
	s.Pins = d.Pins
	return &s
}

// With returns the document with one more version, which is its current one.
func (d Document) With(name string, t model.Timetable) Document {
	v := project.Version{Name: name, Timetable: t}
	for _, other := range d.Versions {
		v.ID = max(v.ID, other.ID+1)
	}
	d.Current = d.add(v)
	return d
}

// Picked reports whether a corridor was picked by hand.
func (d Document) Picked(corridor int) bool { return corridor >= d.found }

// freeName adds a number to a name that is in use.
func (d Document) freeName(name string) string {
	free := name
	for n := 2; d.VersionByName(free) != nil; n++ {
		free = fmt.Sprintf("%s (%d)", name, n)
	}
	return free
}

func (d *Document) add(v project.Version) *Version {
	return d.addChecked(Version{v, d.Study.Check(v.Timetable)})
}

func (d *Document) addChecked(v Version) *Version {
	v.Name = d.freeName(v.Name)
	d.Versions = append(slices.Clip(d.Versions), &v)
	return &v
}

// replace puts a version in the place of the one with its id.
func (d *Document) replace(v *Version) {
	d.Versions = slices.Clone(d.Versions)
	d.Versions[slices.IndexFunc(d.Versions, func(old *Version) bool { return old.ID == v.ID })] = v
	d.rebind()
}

// rebind finds the shown and the compared version again in the list.
func (d *Document) rebind() {
	if d.Current = d.VersionByID(d.Current.ID); d.Current == nil {
		d.Current = d.Versions[len(d.Versions)-1]
	}
	if d.Compared != nil {
		if d.Compared = d.VersionByID(d.Compared.ID); d.Compared == nil {
			d.Compared = d.Draft()
		}
	}
}
