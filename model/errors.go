package model

import "fmt"

// InputError says where and why a file cannot be used.
type InputError struct {
	File  string
	Line  int // from 1; 0 where the cause has no single line
	Cause string
}

func (e *InputError) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause)
}
