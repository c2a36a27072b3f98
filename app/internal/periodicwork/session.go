package periodicwork

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"marey/app/internal/history"
	"marey/app/internal/project"
	"marey/app/internal/session"
	"marey/model/periodic"
	"marey/model/periodic/scenario"
)

// Session is an open document. It belongs to one goroutine, and changes only
// through its methods.
type Session struct {
	Document
	*session.Queue

	history  *history.History[Document]
	lastID   int // of a version; never used twice, whatever is undone
	dispatch func(func())
	ctx      context.Context // of the analyses
	cancel   func()

	everyday cache[*Version, Everyday]
	recovery cache[recoveryKey, Recovery]
	spreads  cache[spreadKey, *Spread]
}

// Open opens a document. dispatch must run a function on the session's goroutine.
func Open(d Document, dispatch func(func())) *Session {
	s := &Session{Document: d, Queue: session.NewQueue(dispatch), history: history.New(d), dispatch: dispatch}
	s.ctx, s.cancel = context.WithCancel(context.Background())
	for _, v := range d.Versions {
		s.lastID = max(s.lastID, v.ID)
	}
	return s
}

// Close stops all background work and silences the callbacks.
func (s *Session) Close() {
	s.Queue.Close()
	s.cancel()
}

// Show makes a version the current one.
func (s *Session) Show(v *Version) { s.look(v, s.Compared) }

// CompareWith chooses the version to compare with, or none.
func (s *Session) CompareWith(v *Version) { s.look(s.Current, v) }

func (s *Session) look(current, compared *Version) {
	s.Current, s.Compared = current, compared
	s.rebind()
	s.OnChange()
}

// edit makes a change that can be undone. The label completes "Undo …".
func (s *Session) edit(label string, change func()) {
	s.history.Amend(s.Document)
	change()
	s.history.Do(label, s.Document)
	s.OnChange()
}

// Undo takes back the latest edit.
func (s *Session) Undo() { s.travel(s.history.Undo) }

// Redo makes the edit that was last undone again.
func (s *Session) Redo() { s.travel(s.history.Redo) }

func (s *Session) travel(step func()) {
	from, compared := s.Revision(), s.Compared
	if step(); s.Revision() != from {
		s.Document = s.history.Now()
		s.look(s.Current, compared)
	}
}

// UndoLabel names what Undo would take back, and is empty if there is nothing.
func (s *Session) UndoLabel() string { return s.history.UndoLabel() }

// RedoLabel names what Redo would do, and is empty if there is nothing.
func (s *Session) RedoLabel() string { return s.history.RedoLabel() }

// Revision changes with every edit, and changes back when that is undone.
func (s *Session) Revision() history.Revision { return s.history.Revision() }

func (s *Session) newVersion(name string, origin project.Origin, t periodic.Timetable) *Version {
	s.lastID++
	origin.Made = time.Now().Truncate(time.Second)
	return s.scored(Version{ID: s.lastID, Name: name, Origin: origin, Timetable: t})
}

// AddVersion adds a timetable and shows it. A name in use gets a number.
func (s *Session) AddVersion(name string, t periodic.Timetable, origin project.Origin) {
	s.edit("new version", func() { s.Current = s.add(s.newVersion(name, origin, t)) })
}

// Retime takes a timetable that was edited by hand. A version made by hand is
// changed; any other stays, and gets an edited copy.
func (s *Session) Retime(t periodic.Timetable) {
	if slices.Equal(t, s.Current.Timetable) {
		return
	}
	s.edit("move", func() {
		if edited := *s.Current; edited.Origin.ByHand {
			edited.Timetable = t
			s.replace(s.scored(edited))
		} else {
			s.Current = s.add(s.newVersion(edited.Name+", edited", project.Origin{Base: edited.Name, ByHand: true}, t))
		}
	})
}

// Rename gives a version another name.
func (s *Session) Rename(v *Version, name string) {
	renamed := *v
	if renamed.Name = strings.TrimSpace(name); renamed.Name != "" && renamed.Name != v.Name && s.VersionByID(v.ID) != nil {
		renamed.Name = s.freeName(renamed.Name)
		s.edit("rename", func() { s.replace(&renamed) })
	}
}

// Delete removes a version, unless it is the network's own.
func (s *Session) Delete(v *Version) {
	if at := slices.Index(s.Versions, s.VersionByID(v.ID)); at > 0 {
		s.edit("delete version", func() {
			s.Versions = slices.Delete(slices.Clone(s.Versions), at, at+1)
			s.rebind()
		})
	}
}

// Pinned reports whether all the events are pinned.
func (d Document) Pinned(events ...int) bool {
	return !slices.ContainsFunc(events, func(event int) bool { _, is := d.Pins[event]; return !is })
}

// TogglePins pins events at their times in the current version, or unpins them if all are pinned.
func (s *Session) TogglePins(events ...int) {
	if len(events) == 0 {
		return
	}
	pins, label := periodic.Pins{}, "pin"
	maps.Copy(pins, s.Pins)
	unpin := s.Pinned(events...)
	for _, event := range events {
		if pins[event] = s.Current.Timetable[event]; unpin {
			delete(pins, event)
			label = "unpin"
		}
	}
	s.edit(label, func() { s.Pins = pins })
}

// SetDisruption replaces the delays and their management by an edited copy.
func (s *Session) SetDisruption(label string, change func(*Disruption)) {
	edited := *s.Disruption
	edited.Sources = slices.Clone(edited.Sources)
	change(&edited)
	edited.Periods = min(max(edited.Periods, 1), MaxPeriods)
	for _, source := range edited.Sources { // no delay is lost to a shorter roll-out
		edited.Periods = max(edited.Periods, source.Period+1)
	}
	s.edit(label, func() { s.Disruption = &edited })
}

// SetDelay enters a delay in place of any at the same place. A delay of 0 removes that.
func (s *Session) SetDelay(source scenario.Source) {
	s.SetDisruption("delay", func(d *Disruption) {
		d.Sources = slices.DeleteFunc(d.Sources, func(old scenario.Source) bool {
			old.Delay = source.Delay
			return old == source
		})
		if source.Delay > 0 {
			d.Sources = append(d.Sources, source)
		}
	})
}
