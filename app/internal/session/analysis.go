package session

import (
	"slices"

	"marey/model"
	"marey/power"
)

// Case says how a version is driven and measured.
type Case struct {
	Model    power.Model
	Day      *model.Day // one of the study's, or nil for as planned
	Recovery model.Recovery
}

// Analysis is what a version draws in one case. It never changes once made.
type Analysis struct {
	Runs []model.Run
	power.Consumption
}

type analysisKey struct {
	study   *model.Study
	version *Version
	Case
}

// analyses keeps the latest analyses. One takes about a megabyte.
type analyses struct {
	byKey map[analysisKey]*Analysis // nil while it is being computed, or if that failed
	order []analysisKey             // least recently used first
}

const maxAnalyses = 64

// Analyse returns a version's analysis. The lossless one as planned is there at
// once. Any other is nil until it has been computed in the background, and then
// OnChange is called.
func (s *Session) Analyse(v *Version, c Case) *Analysis {
	if c.Day == nil {
		c.Recovery = model.NoRecovery
	}
	cache, key := &s.analyses, analysisKey{s.Study, v, c}
	cache.order = append(slices.DeleteFunc(cache.order, func(k analysisKey) bool { return k == key }), key)
	if analysis, asked := cache.byKey[key]; asked {
		return analysis
	}
	if cache.byKey == nil {
		cache.byKey = map[analysisKey]*Analysis{}
	}
	if len(cache.order) > maxAnalyses {
		delete(cache.byKey, cache.order[0])
		cache.order = slices.Delete(cache.order, 0, 1)
	}
	if c == (Case{}) {
		cache.byKey[key], _ = key.analyse() // the lossless model cannot fail
		return cache.byKey[key]
	}
	cache.byKey[key] = nil
	Background(s.dispatch, key.analyse, func(analysis *Analysis, err error) {
		if _, wanted := cache.byKey[key]; err != nil {
			s.OnError(err)
		} else if wanted {
			cache.byKey[key] = analysis
			s.OnChange()
		}
	})
	return nil
}

func (k analysisKey) analyse() (*Analysis, error) {
	runs := k.study.Planned(k.version.Timetable)
	if k.Day != nil {
		runs = k.study.Play(k.version.Timetable, *k.Day, k.Recovery)
	}
	consumption, err := k.Model.Consume(k.study, runs)
	if err != nil {
		return nil, err
	}
	return &Analysis{runs, consumption}, nil
}
