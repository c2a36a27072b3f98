package cli

import (
	"marey/app/internal/session"
	"marey/model"
	"marey/model/eetlib"
)

// studyInput is the study of a command, and the timetable to take from it.
type studyInput struct {
	Study    string `arg:"" help:"A study: a folder or a zip."`
	Solution string `placeholder:"FILE" help:"Take this solution file instead of the draft."`
}

func (in studyInput) load() (*model.Study, model.Timetable, error) {
	s, err := session.ReadStudy(in.Study)
	if err != nil {
		return nil, nil, err
	}
	if in.Solution == "" {
		return s, s.Draft(), nil
	}
	t, err := eetlib.ReadSolution(s, in.Solution)
	return s, t, err
}

// clock is a time given in seconds, as h:mm or as h:mm:ss.
type clock struct {
	model.Seconds
	given bool
}

func (c *clock) UnmarshalText(text []byte) (err error) {
	c.Seconds, err = model.ParseTime(string(text))
	c.given = true
	return err
}
