// Package power says what a timetable draws. [Evaluate] is the one evaluator by
// which every timetable is scored, whichever method made it.
//
// The lossless model sums a subnet's trains in each second and counts the
// positive part. The DC model solves the study's grid second by second, with
// line losses, diodes and voltage limits. docs/models.md states both.
package power
