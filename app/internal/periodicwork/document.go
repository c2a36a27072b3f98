// Package periodicwork is an open periodic network with its versions, pins,
// delays, undo history and background runs, and the pictures, project file and
// report made from them. It knows nothing of the window.
package periodicwork

import (
	"fmt"
	"slices"

	"marey/app/internal/project"
	"marey/model/periodic"
	"marey/model/periodic/scenario"
	"marey/optimize/delay"
)

// Version is a named timetable with its score. It never changes once made.
type Version struct {
	ID        int                `json:"id"` // stays when the version is renamed or edited
	Name      string             `json:"name"`
	Origin    project.Origin     `json:"origin"`
	Timetable periodic.Timetable `json:"-"`
	Score     periodic.Score     `json:"-"`
}

// Disruption is the delays that the planner entered, and how they are managed.
// It never changes once made.
type Disruption struct {
	Sources []scenario.Source
	Periods int // of the roll-out
	Rule    delay.Rule
	Limit   periodic.Time // of delay.WaitUpTo
}

// MaxPeriods is the longest roll-out.
const MaxPeriods = 48

// Document is all that a planner has made of a network. Its slices and maps are
// replaced and never changed, so a copy is a snapshot that any goroutine may read.
type Document struct {
	*Layout
	Versions   []*Version // the network's own first
	Current    *Version   // the one shown and optimised
	Compared   *Version   // may be nil
	Pins       periodic.Pins
	Disruption *Disruption
	// Training is what the latest recoverable run planned for, or nil.
	Training *Scenarios
}

// Scenarios is a set of delay scenarios over some periods. It never changes once made.
type Scenarios struct {
	Periods int
	List    []scenario.Scenario
}

// NewDocument holds a network and its timetable, or a stand-in if it has none.
func NewDocument(n *periodic.Network) Document {
	const defaultPeriods, defaultLimitSeconds = 4, 180
	d := Document{Layout: NewLayout(n), Disruption: &Disruption{Periods: defaultPeriods, Rule: delay.WaitUpTo}}
	d.Disruption.Limit = max(1, d.Units(defaultLimitSeconds))
	if n.Reference != nil {
		d = d.With("Reference", n.Reference)
	} else {
		d = d.With("Unplanned", d.Unplanned())
		d.Current.Origin.Notes = []string{"The network came without a timetable, so every train starts with the period and runs as fast as it may. Optimise finds a real one."}
	}
	d.Compared = d.Current
	return d
}

// With returns the document with one more version, which is its current one.
func (d Document) With(name string, t periodic.Timetable) Document {
	v := Version{ID: 1, Name: name, Timetable: t}
	for _, other := range d.Versions {
		v.ID = max(v.ID, other.ID+1)
	}
	d.Current = d.add(d.scored(v))
	return d
}

// Other is the version to set against the current one, or nil.
func (d Document) Other() *Version {
	if d.Compared == d.Current {
		return nil
	}
	return d.Compared
}

// Planned reports whether a version is a timetable, and not the stand-in for a missing one.
func (d Document) Planned(v *Version) bool {
	return d.Source.Reference != nil || v.ID != d.Versions[0].ID
}

// VersionByID returns nil if there is no such version.
func (d Document) VersionByID(id int) *Version {
	if i := slices.IndexFunc(d.Versions, func(v *Version) bool { return v.ID == id }); i >= 0 {
		return d.Versions[i]
	}
	return nil
}

// Timetabled is the network as it was read, with the current version as its timetable.
func (d Document) Timetabled() *periodic.Network {
	n := *d.Source
	if d.Planned(d.Current) {
		n.Reference = d.Current.Timetable
	}
	return &n
}

func (d Document) scored(v Version) *Version {
	v.Score = d.Source.Evaluate(v.Timetable)
	return &v
}

// freeName adds a number to a name that is in use.
func (d Document) freeName(name string) string {
	free := name
	for n := 2; slices.ContainsFunc(d.Versions, func(v *Version) bool { return v.Name == free }); n++ {
		free = fmt.Sprintf("%s (%d)", name, n)
	}
	return free
}

func (d *Document) add(v *Version) *Version {
	if name := d.freeName(v.Name); name != v.Name {
		renamed := *v
		renamed.Name = name
		v = &renamed
	}
	d.Versions = append(slices.Clip(d.Versions), v)
	return v
}

// replace puts a version in the place of the one with its id.
func (d *Document) replace(v *Version) {
	d.Versions = slices.Clone(d.Versions)
	d.Versions[slices.Index(d.Versions, d.VersionByID(v.ID))] = v
	d.rebind()
}

// rebind finds the shown and the compared version again in the list.
func (d *Document) rebind() {
	if d.Current = d.VersionByID(d.Current.ID); d.Current == nil {
		d.Current = d.Versions[len(d.Versions)-1]
	}
	if d.Compared == nil {
		return
	}
	if d.Compared = d.VersionByID(d.Compared.ID); d.Compared == nil {
		d.Compared = d.Versions[0]
	}
}
