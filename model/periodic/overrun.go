package periodic

// Overrun is how far an activity lies outside its bounds, by the shorter way
// round the clock: above 0 if it takes too long, below 0 if it is too short.
func (n *Network) Overrun(t Timetable, activity int) Time {
	a, slack := &n.Activities[activity], n.Slack(t, activity)
	over := slack - (a.Upper - a.Lower)
	if over > n.Period-slack {
		return slack - n.Period
	}
	return max(over, 0)
}

// Supplement is the slack as a planner reads it: below 0, not nearly a whole
// period, where an activity is too short.
func (n *Network) Supplement(t Timetable, activity int) Time {
	if over := n.Overrun(t, activity); over < 0 {
		return over
	}
	return n.Slack(t, activity)
}
