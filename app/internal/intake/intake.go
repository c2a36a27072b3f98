// Package intake turns an operator's own data into studies and fills in what
// such data lacks: a grid, operating days, single tracks. The window and the
// commands both call it.
//
// No function changes the study it is given.
package intake

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"marey/app/internal/derive"
	"marey/model"
	"marey/model/gtfs"
	"marey/model/records"
	"marey/model/traction"
	"marey/model/trips"
)

// Recipe is every choice that goes into an import. The study keeps it.
type Recipe struct {
	gtfs.Selection
	Columns     records.Mapping `json:"columns,omitempty"`
	Outlier     model.Seconds   `json:"outlier,omitempty"`
	Assumptions derive.Settings `json:"assumptions"`
}

// DefaultRecipe is an import with no choices made.
func DefaultRecipe() Recipe {
	return Recipe{Outlier: records.DefaultOutlier, Assumptions: derive.Defaults()}
}

// RecipeOf returns the choices with which a study was imported.
func RecipeOf(s *model.Study) (Recipe, error) {
	recipe := DefaultRecipe()
	if s.Source == nil || len(s.Source.Archive) == 0 {
		return recipe, errors.New("the study was not imported from a feed or from records, so it cannot be derived again")
	}
	if err := json.Unmarshal(s.Source.Recipe, &recipe); err != nil {
		return recipe, fmt.Errorf("the study's recipe cannot be read: %w", err)
	}
	return recipe, nil
}

func build(ctx context.Context, plan *trips.Plan, recipe Recipe, format, name string, archive func() ([]byte, error)) (*model.Study, error) {
	s, err := derive.Study(ctx, plan, recipe.Assumptions)
	if err != nil {
		return nil, err
	}
	s.Source.Format, s.Source.Name = format, name
	if s.Source.Recipe, err = json.Marshal(recipe); err != nil {
		return nil, err
	}
	s.Source.Archive, err = archive()
	return s, err
}

// FromFeed makes a study of the feed that was read from path.
func FromFeed(ctx context.Context, feed *gtfs.Feed, path string, recipe Recipe) (*model.Study, error) {
	plan, err := feed.Plan(recipe.Selection)
	if err != nil {
		return nil, err
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return build(ctx, plan, recipe, gtfs.Format, filepath.Base(path), feed.Archive)
}

// FromRecords makes a study of a log's planned times, with its actual times as
// operating days.
func FromRecords(ctx context.Context, file *records.File, recipe Recipe) (*model.Study, records.Result, error) {
	log, err := file.Read(recipe.Columns)
	if err != nil {
		return nil, records.Result{}, err
	}
	plan, err := log.Plan()
	if err != nil {
		return nil, records.Result{}, err
	}
	s, err := build(ctx, plan, recipe, records.Format, file.Name(), file.Archive)
	if err != nil {
		return nil, records.Result{}, err
	}
	result, err := log.Match(s, recipe.Outlier)
	SetDays(s, result.Days, result.Notes...)
	return s, result, err
}

// MatchRecords turns a log into operating days of a study.
func MatchRecords(s *model.Study, file *records.File, recipe Recipe) (records.Result, error) {
	log, err := file.Read(recipe.Columns)
	if err != nil {
		return records.Result{}, err
	}
	return log.Match(s, recipe.Outlier)
}

// The topics of the notes on what is added to a study after its import.
const (
	drawnTopic       = "delay model"
	gridTopic        = "grid"
	singleTrackTopic = "single track"
)

// replaceNotes gives a copy of a study new notes in place of those on some topics.
func replaceNotes(draft *model.Study, notes []model.Note, topics ...string) {
	draft.Notes = append(slices.DeleteFunc(slices.Clone(draft.Notes), func(n model.Note) bool { return slices.Contains(topics, n.Topic) }), notes...)
}

// SetDays gives a copy of a study operating days, and the notes on their origin.
func SetDays(draft *model.Study, days []model.Day, notes ...model.Note) {
	draft.Days = days
	replaceNotes(draft, notes, records.Format, drawnTopic)
}

func fromSource(ctx context.Context, source *model.Source, recipe Recipe) (*model.Study, error) {
	if source.Format == records.Format {
		file, err := records.OpenSource(source)
		if err != nil {
			return nil, err
		}
		s, _, err := FromRecords(ctx, file, recipe)
		return s, err
	}
	feed, err := gtfs.ReadSource(source)
	if err != nil {
		return nil, err
	}
	return FromFeed(ctx, feed, source.Name, recipe)
}

// Rederive imports a study's source again under other assumptions. It carries
// over what the planner added: the rules that were added, changed or deleted, the
// grid, the operating days, the tariff, the meter, and pins whose times are still
// on offer.
func Rederive(ctx context.Context, old *model.Study, assumptions derive.Settings) (*model.Study, error) {
	recipe, err := RecipeOf(old)
	if err != nil {
		return nil, err
	}
	untouched, err := fromSource(ctx, old.Source, recipe)
	if err != nil {
		return nil, err
	}
	if !slices.EqualFunc(old.Legs, untouched.Legs, func(a, b model.Leg) bool { return a.ID == b.ID && a.Track == b.Track }) {
		return nil, errors.New("the study's legs are no longer those of its source; import the source again")
	}
	derived, derivedDays := untouched.Rules, untouched.Days
	recipe.Assumptions = assumptions
	s, err := fromSource(ctx, old.Source, recipe)
	if err != nil {
		return nil, err
	}
	s.Name, s.Grid, s.Tariff, s.Meter = old.Name, old.Grid, old.Tariff, old.Meter
	s.Rules = carryRules(derived, old.Rules, s.Rules)
	topics := []string{gridTopic, singleTrackTopic}
	if !slices.EqualFunc(old.Days, derivedDays, func(a, b model.Day) bool { return slices.Equal(a.Deviations, b.Deviations) }) {
		s.Days, topics = old.Days, append(topics, records.Format, drawnTopic)
	}
	replaceNotes(s, slices.DeleteFunc(slices.Clone(old.Notes), func(n model.Note) bool { return !slices.Contains(topics, n.Topic) }), topics...)
	lost := model.Note{Kind: model.Oddity, Topic: "pins", Text: "Pins were lifted, as their times are no longer on offer"}
	for _, leg := range old.Pins.Legs() {
		held := old.Legs[leg].Options[old.Pins[leg]]
		at := slices.IndexFunc(s.Legs[leg].Options, func(o model.Option) bool { return o.Departure == held.Departure && o.Running == held.Running })
		if old.Pins[leg] == old.Legs[leg].Draft {
			at = int(s.Legs[leg].Draft)
		}
		if at < 0 {
			lost.Add("%s", old.LegName(leg))
			continue
		}
		if s.Pins == nil {
			s.Pins = model.Pins{}
		}
		s.Pins[leg] = model.Choice(at)
	}
	s.Notes = append(s.Notes, model.Found(lost)...)
	s.Link()
	return s, nil
}

// carryRules applies to fresh rules the edits that turned derived into edited.
func carryRules(derived, edited, fresh []model.Rule) []model.Rule {
	pair := func(r model.Rule) model.Rule { return model.Rule{Kind: r.Kind, First: r.First, Second: r.Second} }
	gone, overruled := map[model.Rule]bool{}, map[model.Rule]bool{}
	for _, rule := range derived {
		gone[rule] = true
	}
	var added []model.Rule
	for _, rule := range edited {
		if !gone[rule] {
			added, overruled[pair(rule)] = append(added, rule), true
		}
		delete(gone, rule)
	}
	for rule := range gone {
		overruled[pair(rule)] = true
	}
	return append(slices.DeleteFunc(fresh, func(r model.Rule) bool { return overruled[pair(r)] }), added...)
}

// Vehicle returns the preset of that name, or else reads a TTOBench train file.
func Vehicle(nameOrPath string) (traction.Vehicle, error) {
	if v, found := traction.Preset(strings.ToLower(nameOrPath)); found {
		return v, nil
	}
	if _, err := os.Stat(nameOrPath); err != nil {
		return traction.Vehicle{}, fmt.Errorf("%q is neither a train file nor one of the presets %s", nameOrPath, strings.Join(PresetNames(), ", "))
	}
	return traction.ReadVehicle(nameOrPath)
}

// PresetNames lists the vehicles that are built in.
func PresetNames() (names []string) {
	for _, v := range traction.Presets() {
		names = append(names, v.Name)
	}
	return names
}

// SortedNotes puts the assumptions before the oddities.
func SortedNotes(notes []model.Note) []model.Note {
	return slices.SortedStableFunc(slices.Values(notes), func(a, b model.Note) int { return cmp.Compare(a.Kind, b.Kind) })
}

// DescribeExport tells the planner what a GTFS export holds.
func DescribeExport(path string, w gtfs.Written) string {
	if w.New {
		return fmt.Sprintf("Wrote a new feed to %s, as the study came from none. It runs every day, and its agency's address and time zone are placeholders.", path)
	}
	text := fmt.Sprintf("Wrote a copy of the source feed to %s. Trains with new times: %d. These hold on every date on which their trips run.", path, w.Retimed)
	if w.SpeltOut > 0 {
		text += fmt.Sprintf(" Trips whose frequencies are now spelt out as single trips: %d.", w.SpeltOut)
	}
	return text
}

// NamesTrainOf reports whether a log's first row names one of a study's trains,
// which suggests that the log belongs to it.
func NamesTrainOf(s *model.Study, file *records.File) bool {
	column := slices.Index(file.Titles, file.Recognised[records.Train])
	if column < 0 {
		return false
	}
	name := file.Sample[column]
	return slices.ContainsFunc(s.Trains, func(t model.Train) bool { return strings.EqualFold(t.Name, name) }) ||
		s.Source != nil && slices.ContainsFunc(s.Source.Legs, func(l model.SourceLeg) bool { return l.Trip == name })
}
