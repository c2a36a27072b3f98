package periodic

import "fmt"

// Validate reports the first fault of a network that was built in code. The
// readers return only networks that pass.
func (n *Network) Validate() error {
	if n.Period < 1 || n.Period > MaxPeriod {
		return fmt.Errorf("the period must lie between 1 and %d, not at %d", MaxPeriod, n.Period)
	}
	for _, a := range n.Activities {
		if min(a.From, a.To) < 0 || max(a.From, a.To) >= len(n.Events) {
			return fmt.Errorf("activity %d names an unknown event", a.ID)
		}
		if err := a.Validate(); err != nil {
			return err
		}
	}
	return nil
}

// Validate reports a fault in the activity's bounds or weight.
func (a Activity) Validate() error {
	switch {
	case a.Lower > a.Upper:
		return fmt.Errorf("activity %d has its lower bound %d above its upper bound %d", a.ID, a.Lower, a.Upper)
	case a.Lower < -MaxBound || a.Upper > MaxBound:
		return fmt.Errorf("activity %d has a bound beyond ±%d", a.ID, MaxBound)
	case a.Weight >= 0 && a.Weight <= MaxWeight:
		return nil
	}
	return fmt.Errorf("activity %d has the weight %g, which must lie between 0 and %g", a.ID, a.Weight, MaxWeight)
}
