// Package model says what a timetable is: a [Study] with its legs, options and
// rules, the [Timetable] that picks one option for each leg, and the operating
// days through which a timetable is played.
//
// Legs, trains, tracks, stations, profiles and subnets refer to each other by
// their index in the study's slices. The ID fields hold the numbers used in
// files and messages. File formats live in the subpackages.
package model
