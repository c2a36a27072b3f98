// Package optimize shifts a timetable's legs within their options so that it
// draws less energy. [Solve] takes a [Problem] and [Settings], reports its
// progress, and can be stopped at any time through its context.
//
// Whatever a method believes of its result, the figures in a [Result] come from
// the evaluator in package power.
package optimize
