package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"marey/model"
	"marey/model/internal/bundle"
)

// maxTitleRows is how far down the header may stand.
const maxTitleRows = 20

// Table walks the rows of a CSV file. The first error sticks: later calls
// return zero values, Next returns false, and Err reports it.
type Table struct {
	file   string
	reader *csv.Reader
	header []string
	row    []string
	line   int
	err    error
}

// Column is a position in the header, or Absent.
type Column int

// Absent stands for an optional column that the file lacks. It reads as blank.
const Absent Column = -1

// Open finds the header row that has the required columns, whatever the
// separator, their order and their letter case.
func Open(file bundle.File, required ...string) *Table {
	data := decode(file.Data)
	fewestMissing, line := required, 1
	for _, separator := range ",;\t|" {
		t := &Table{file: file.Name, reader: csv.NewReader(bytes.NewReader(data))}
		t.reader.Comma, t.reader.FieldsPerRecord, t.reader.ReuseRecord = separator, -1, true
		t.reader.TrimLeadingSpace = separator != '\t'
		for range maxTitleRows {
			if !t.readRow() {
				break
			}
			t.header = t.header[:0]
			for _, name := range t.row {
				t.header = append(t.header, normalName(name))
			}
			missing := slices.DeleteFunc(slices.Clone(required), func(name string) bool { return slices.Contains(t.header, name) })
			if len(missing) == 0 {
				return t
			}
			if len(missing) < len(fewestMissing) {
				fewestMissing, line = missing, t.line
			}
		}
	}
	t := &Table{file: file.Name, line: line}
	if len(bytes.TrimSpace(data)) == 0 {
		t.Failf("the file is empty; it needs a header with %s", strings.Join(required, ", "))
	}
	t.Failf("the header has no column %s", strings.Join(fewestMissing, ", "))
	return t
}

var nameSeparators = strings.NewReplacer(" ", "_", "-", "_")

func normalName(name string) string {
	return nameSeparators.Replace(strings.ToLower(strings.TrimSpace(name)))
}

// Column finds a column by its lower-case name.
func (t *Table) Column(name string) Column {
	at := slices.Index(t.header, name)
	if at >= 0 && slices.Contains(t.header[at+1:], name) {
		t.Failf("the header has column %s twice", name)
	}
	return Column(at)
}

// readRow moves to the next row that is not blank.
func (t *Table) readRow() bool {
	for t.err == nil {
		row, err := t.reader.Read()
		if errors.Is(err, io.EOF) {
			return false
		}
		if parseErr, ok := errors.AsType[*csv.ParseError](err); ok {
			t.line = parseErr.StartLine
			t.Failf("%v", parseErr.Err)
			return false
		}
		t.row = row
		t.line, _ = t.reader.FieldPos(0)
		if slices.ContainsFunc(row, filled) {
			return true
		}
	}
	return false
}

func filled(field string) bool { return strings.TrimSpace(field) != "" }

// Next moves to the next row and reports whether there is one.
func (t *Table) Next() bool {
	if !t.readRow() {
		return false
	}
	if len(t.row) > len(t.header) && slices.ContainsFunc(t.row[len(t.header):], filled) {
		t.Failf("the row has %d fields and the header %d; put quotes around a value that contains %q", len(t.row), len(t.header), t.reader.Comma)
	}
	return t.err == nil
}

// Line is the current row's line in the file.
func (t *Table) Line() int { return t.line }

// Err returns the first error, as a [*model.InputError].
func (t *Table) Err() error { return t.err }

// Failf records an error at the current row, unless there is one already.
func (t *Table) Failf(format string, args ...any) {
	if t.err == nil {
		t.err = &model.InputError{File: t.file, Line: t.line, Cause: fmt.Sprintf(format, args...)}
	}
}

// Text is the current row's field without surrounding space.
func (t *Table) Text(c Column) string {
	if c == Absent || int(c) >= len(t.row) {
		return ""
	}
	return strings.TrimSpace(t.row[c])
}

// Int reads a whole number, which a spreadsheet may have saved as 12.0.
func (t *Table) Int(c Column) int {
	if t.err != nil {
		return 0
	}
	text := t.Text(c)
	n, err := strconv.Atoi(text)
	if at := strings.IndexAny(text, ".,"); err != nil && at > 0 && (text[at+1:] == "0" || text[at+1:] == "00") {
		n, err = strconv.Atoi(text[:at])
	}
	if err != nil {
		t.Failf("%s must be a whole number, not %q", t.header[c], text)
	}
	return n
}

// Seconds reads a whole number between lowest and highest.
func (t *Table) Seconds(c Column, lowest, highest model.Seconds) model.Seconds {
	n := t.Int(c)
	if t.err == nil && (n < int(lowest) || n > int(highest)) {
		t.Failf("%s must lie between %d and %d s, not at %d", t.header[c], lowest, highest, n)
	}
	return model.Seconds(n)
}

// Float reads a finite number. A blank field gives 0.
func (t *Table) Float(c Column) float64 {
	if t.Text(c) == "" {
		return 0
	}
	return t.Number(c, t.Text(c))
}

// Number reads one number out of column c, such as an item of a list.
func (t *Table) Number(c Column, text string) float64 {
	if t.err != nil {
		return 0
	}
	plain := text
	if whole, fraction, hasComma := strings.Cut(text, ","); hasComma {
		if t.reader.Comma == ',' && len(fraction) == 3 && strings.Trim(whole, "+-0") != "" {
			t.Failf("%s has %q, whose comma may mark decimals or thousands; write it with a decimal point", t.header[c], text)
		}
		plain = whole + "." + fraction
	}
	x, err := strconv.ParseFloat(plain, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		t.Failf("%s must be a number, not %q", t.header[c], text)
		return 0
	}
	return x
}
