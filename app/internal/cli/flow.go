package cli

import (
	"bufio"
	"fmt"
	"math"

	"marey/model"
	"marey/power"
)

type flowCommand struct {
	studyInput
	From clock `required:"" placeholder:"SECOND" help:"The first second, or a time as h:mm:ss."`
	To   clock `required:"" placeholder:"SECOND" help:"The second after the last."`
	jsonFlag
}

// flowSecond leaves out coasting trains, which neither draw nor feed.
type flowSecond struct {
	Second   model.Seconds   `json:"second"`
	SourceKW float64         `json:"source_kw"`
	Volts    map[int]float64 `json:"leg_voltages"`
}

func (f flowSecond) String() string {
	text := fmt.Sprintf("%9s %10.1f kW %3d trains", f.Second.Clock(), f.SourceKW, len(f.Volts))
	if len(f.Volts) == 0 {
		return text + "\n"
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, volts := range f.Volts {
		low, high = min(low, volts), max(high, volts)
	}
	return fmt.Sprintf("%s at %.1f to %.1f V\n", text, low, high)
}

func (c *flowCommand) Run(env *Env) error {
	span := model.Span{From: c.From.Seconds, To: c.To.Seconds}
	if span.Len() < 0 {
		return fmt.Errorf("--to %d lies before --from %d", span.To, span.From)
	}
	s, t, err := c.load()
	if err != nil {
		return err
	}
	flow, err := power.NewFlow(s, s.Planned(t))
	if err != nil {
		return err
	}
	out := bufio.NewWriter(env.Stdout)
	buffered := &Env{Stdout: out}
	for state := range flow.States(span) {
		second := flowSecond{state.Second, state.SourceKW, map[int]float64{}}
		for _, train := range state.Trains {
			if train.WantedKW != 0 {
				second.Volts[s.Legs[train.Leg].ID] = train.Volts
			}
		}
		if err := printResult(buffered, c.jsonFlag, second); err != nil {
			return err
		}
		if env.Context.Err() != nil {
			break
		}
	}
	return out.Flush()
}
