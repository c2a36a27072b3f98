package model

import (
	"fmt"
	"strconv"
	"strings"
)

// Seconds is a duration, or a time counted from the midnight that begins the
// service day. Times past 24:00 are ordinary values.
type Seconds int32

// KW is a power in whole kilowatts, negative where a braking train feeds.
type KW int32

// KWh is an energy in kilowatt hours.
type KWh float64

// Common durations.
const (
	Minute Seconds = 60
	Hour   Seconds = 60 * Minute
)

// Limits on a study's values. They keep sums within 32 bits and series by the
// second within memory.
const (
	MaxTime    Seconds = 8 * 24 * Hour // latest departure; its negative is the earliest
	MaxRunning Seconds = 6 * Hour      // longest leg, and largest deviation
	MaxPower   KW      = 100_000       // of one train
	MaxOptions         = 4096          // of one leg
)

// EnergyOf converts kilowatt seconds.
func EnergyOf(kilowattSeconds float64) KWh { return KWh(kilowattSeconds / float64(Hour)) }

// Clock formats a time as h:mm:ss.
func (s Seconds) Clock() string {
	if s < 0 {
		return "-" + (-s).Clock()
	}
	return fmt.Sprintf("%d:%02d:%02d", s/Hour, s/Minute%60, s%Minute)
}

// Floor rounds down to a multiple of step, negative times included.
func (s Seconds) Floor(step Seconds) Seconds { return s - (s%step+step)%step }

// ParseTime reads a count of seconds, or a clock time as h:mm or h:mm:ss.
func ParseTime(text string) (Seconds, error) {
	parts := strings.Split(strings.TrimSpace(text), ":")
	weights := []int64{3600, 60, 1}
	if len(parts) == 1 {
		weights = []int64{1}
	}
	var total int64
	for i, part := range parts {
		n, err := strconv.ParseInt(part, 10, 32)
		badClock := len(parts) > 1 && (strings.HasPrefix(part, "-") || i > 0 && n > 59)
		if err != nil || badClock || i >= len(weights) {
			return 0, fmt.Errorf("%q is not a time: give seconds, h:mm or h:mm:ss", text)
		}
		total += n * weights[i]
	}
	if max(total, -total) > int64(MaxTime) {
		return 0, fmt.Errorf("%q lies beyond the longest horizon, %d hours", text, MaxTime/Hour)
	}
	return Seconds(total), nil
}

// Span is the half-open interval [From, To).
type Span struct{ From, To Seconds }

// Len is the span's duration.
func (s Span) Len() Seconds { return s.To - s.From }

// Contains reports whether second t lies in the span.
func (s Span) Contains(t Seconds) bool { return s.From <= t && t < s.To }

// Union is the shortest span that covers both. An empty span adds nothing.
func (s Span) Union(other Span) Span {
	switch {
	case s.Len() <= 0:
		return other
	case other.Len() <= 0:
		return s
	}
	return Span{min(s.From, other.From), max(s.To, other.To)}
}
