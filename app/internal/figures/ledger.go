package figures

import (
	"cmp"
	"slices"

	"marey/model"
	"marey/power"
	"marey/widgets/scene"
)

// Sags are the shares of the source voltage below which a train's voltage can
// count as an under-voltage. A train held at the minimum voltage always does.
var Sags = [...]float64{0.8, 0.9, 0}

// SagVolts is the voltage below which Sags[sag] counts a train.
func SagVolts(g *model.Grid, sag int) float64 {
	const clampTolerance = 0.01
	return max(Sags[sag]*g.SourceVoltage, g.MinVoltage+clampTolerance)
}

// ledger is a whole day on the grid.
type ledger struct {
	drawn           power.Series
	burnt, unserved model.KWh
	lowestVolts     float64
	substations     []substationDay
	lowest          [][]float64         // volts, at even steps along each conductor
	dips            [len(Sags)][]legDip // the deepest first
}

type substationDay struct {
	energy            model.KWh
	peakKW, quarterKW float64
	blocked           model.Seconds
}

// legDip is a leg's lowest voltage, and how long it stays below each of the Sags.
type legDip struct {
	leg      int
	second   model.Seconds
	volts    float64
	below    [len(Sags)]model.Seconds
	unserved model.KWh
}

const lowestSteps = 8

func newLedger(s *model.Study, runs []model.Run) (*ledger, error) {
	flow, err := power.NewFlow(s, runs)
	if err != nil {
		return nil, err
	}
	g, span := s.Grid, model.SpanOf(runs)
	l := &ledger{drawn: power.Series{Start: span.From, KW: make([]float64, span.Len())}, lowestVolts: g.SourceVoltage, substations: make([]substationDay, len(g.Substations))}
	for range g.Conductors {
		l.lowest = append(l.lowest, slices.Repeat([]float64{g.SourceVoltage}, lowestSteps+1))
	}
	dips, quarters := make([]legDip, len(runs)), make([]float64, len(g.Substations))
	for state := range flow.States(span) {
		l.drawn.KW[state.Second-span.From] = state.SourceKW
		if state.Second == state.Second.Floor(power.Quarter) {
			clear(quarters)
		}
		for i, now := range state.Substations {
			sub, kw := &l.substations[i], now.Amps*g.SourceVoltage/1000
			quarters[i] += kw / float64(power.Quarter)
			sub.energy, sub.peakKW, sub.quarterKW = sub.energy+model.EnergyOf(kw), max(sub.peakKW, kw), max(sub.quarterKW, quarters[i])
			if scene.ModeOf(g, i, now) == scene.Blocked {
				sub.blocked++
			}
		}
		for i, c := range state.Conductors {
			l.lowest[i][0], l.lowest[i][lowestSteps] = min(l.lowest[i][0], c.FromVolts), min(l.lowest[i][lowestSteps], c.ToVolts)
			for k := 1; k < lowestSteps; k++ {
				l.lowest[i][k] = min(l.lowest[i][k], c.FromVolts+(c.ToVolts-c.FromVolts)*float64(k)/lowestSteps)
			}
		}
		for _, train := range state.Trains {
			l.add(g, train, state.Second, &dips[train.Leg])
		}
	}
	for sag := range Sags {
		for _, dip := range dips {
			if dip.below[sag] > 0 {
				l.dips[sag] = append(l.dips[sag], dip)
			}
		}
		slices.SortStableFunc(l.dips[sag], func(a, b legDip) int {
			return cmp.Or(cmp.Compare(b.unserved, a.unserved), cmp.Compare(a.volts, b.volts))
		})
	}
	return l, nil
}

func (l *ledger) add(g *model.Grid, train power.TrainState, second model.Seconds, dip *legDip) {
	const roundingKW = 1e-3
	if gap := train.ActualKW - train.WantedKW; gap > roundingKW {
		l.burnt += model.EnergyOf(gap)
	} else if gap < -roundingKW {
		l.unserved, dip.unserved = l.unserved-model.EnergyOf(gap), dip.unserved-model.EnergyOf(gap)
	}
	lowest := &l.lowest[train.Conductor][min(max(int(train.Share*lowestSteps+0.5), 0), lowestSteps)]
	*lowest, l.lowestVolts = min(*lowest, train.Volts), min(l.lowestVolts, train.Volts)
	if dip.volts == 0 || train.Volts < dip.volts {
		dip.leg, dip.second, dip.volts = train.Leg, second, train.Volts
	}
	for sag := range Sags {
		if train.Volts < SagVolts(g, sag) {
			dip.below[sag]++
		}
	}
}

func (f Figure) ledger(side Side) (*ledger, scene.Scene) {
	return fetch(f.Cache, f.keyOf("ledger", side), false, func() (*ledger, error) { return newLedger(f.Study, f.runs(side)) })
}

// ledgerAllOn is the shown version's day if no substation were switched off.
func (f Figure) ledgerAllOn() (*ledger, scene.Scene) {
	k := f.keyOf("ledger", f.Shown)
	k.allOn = true
	return fetch(f.Cache, k, false, func() (*ledger, error) {
		whole := *f.Study
		whole.Grid = whole.Grid.Clone()
		for i := range whole.Grid.Substations {
			whole.Grid.Substations[i].Off = false
		}
		return newLedger(&whole, f.runs(f.Shown))
	})
}

// bySubnet is the energy that each subnet draws. On the grid, a substation
// counts for the subnet of the nearest track.
func (f Figure) bySubnet(side Side) ([]model.KWh, scene.Scene) {
	s := f.Study
	energies := make([]model.KWh, len(s.Subnets))
	if f.Model == power.Lossless {
		return fetch(f.Cache, f.keyOf("subnets", side), true, func() ([]model.KWh, error) {
			load := power.NewLoad(s, f.runs(side))
			for subnet := range energies {
				energies[subnet] = load.Drawn(subnet).Energy()
			}
			return energies, nil
		})
	}
	day, notice := f.ledger(side)
	if notice != nil {
		return nil, notice
	}
	subnetAt := subnetsOfNodes(s)
	for i, sub := range s.Grid.Substations {
		energies[subnetAt[sub.Node]] += day.substations[i].energy
	}
	return energies, nil
}

func subnetsOfNodes(s *model.Study) map[string]int {
	ofTrack, ofNode := map[int]int{}, map[string]int{}
	for _, track := range s.Tracks {
		ofTrack[track.ID] = track.Subnet
	}
	for _, c := range s.Grid.Conductors {
		if subnet, known := ofTrack[c.TrackID]; known {
			ofNode[c.FromNode], ofNode[c.ToNode] = subnet, subnet
		}
	}
	for known := -1; known != len(ofNode); {
		known = len(ofNode)
		for _, c := range s.Grid.Conductors {
			from, hasFrom := ofNode[c.FromNode]
			if to, hasTo := ofNode[c.ToNode]; hasFrom && !hasTo {
				ofNode[c.ToNode] = from
			} else if hasTo && !hasFrom {
				ofNode[c.FromNode] = to
			}
		}
	}
	return ofNode
}
