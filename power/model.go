package power

import (
	"fmt"

	"marey/model"
)

// Model is a way to turn runs into consumption.
type Model uint8

// The models.
const (
	Lossless Model = iota // braking energy reaches the whole subnet for free
	DC                    // the load flow of the study's grid
)

var modelNames = [...]string{"lossless", "dc"}

func (m Model) String() string { return modelNames[m] }

// MarshalText gives "lossless" or "dc".
func (m Model) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (m *Model) UnmarshalText(text []byte) error {
	for i, name := range modelNames {
		if name == string(text) {
			*m = Model(i)
			return nil
		}
	}
	return fmt.Errorf("unknown model %q: choose lossless or dc", text)
}

// Consume returns what the runs, one for each leg, draw under the model.
func (m Model) Consume(s *model.Study, runs []model.Run) (Consumption, error) {
	if m == Lossless {
		return lossless(s, runs), nil
	}
	flow, err := NewFlow(s, runs)
	if err != nil {
		return Consumption{}, err
	}
	return flow.Consumption(), nil
}
