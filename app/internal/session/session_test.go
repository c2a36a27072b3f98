package session

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"marey/model/studytest"
	"marey/optimize"
)

// loop stands in for the window's event loop.
type loop chan func()

func (l loop) dispatch(f func()) { l <- f }

func (l loop) until(holds func() bool) {
	for !holds() {
		(<-l)()
	}
}

func newSession() (*Session, loop) {
	l := make(loop, 1000)
	return New(studytest.Random(rand.New(rand.NewPCG(1, 1)), studytest.Size{Trains: 40, LegsPerTrain: 4, Options: 8}), l.dispatch), l
}

func TestARunReportsProgressAndBecomesAVersionWhenStopped(t *testing.T) {
	s, l := newSession()
	s.SetPinned(true, 3)
	run := s.Optimise("Draft", s.Problem(), optimize.Settings{TimeLimit: time.Hour})
	l.until(func() bool { return len(run.History) > 0 })
	s.SetPinned(false, 3) // must not reach the run
	run.Stop()
	l.until(func() bool { return len(s.Runs) == 0 })
	s.Show(s.Versions[1])
	if s.Current.Name != "Draft (2)" || s.Current.Timetable[3] != s.Draft().Timetable[3] ||
		s.Analyse(s.Current, Case{}).Balance.Drawn >= s.Analyse(s.Draft(), Case{}).Balance.Drawn {
		t.Errorf("got %+v", s.Current)
	}
}

func TestAnOperatingDayIsAnalysedOnceInTheBackground(t *testing.T) {
	s, l := newSession()
	actual := Case{Day: &s.Study.Days[0]}
	if s.Analyse(s.Current, actual) != nil {
		t.Fatal("the analysis did not wait")
	}
	l.until(func() bool { return s.Analyse(s.Current, actual) != nil })
	if len(l) > 0 || s.Analyse(s.Current, actual).Balance == s.Analyse(s.Current, Case{}).Balance {
		t.Error("the day was analysed twice, or equals the plan")
	}
}

func TestAPanicInTheBackgroundBecomesAnError(t *testing.T) {
	l := make(loop, 1)
	var got error
	Background(l.dispatch, func() (int, error) { panic("boom") }, func(_ int, err error) { got = err })
	if (<-l)(); got == nil || !strings.Contains(got.Error(), "boom") {
		t.Errorf("got %v", got)
	}
}
