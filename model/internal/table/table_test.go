package table

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"marey/model"
	"marey/model/internal/bundle"
)

func fileOf(text string) bundle.File { return bundle.File{Name: "t.csv", Data: []byte(text)} }

func encoded(e encoding.Encoding, text string) string {
	text, _ = e.NewEncoder().String(text)
	return text
}

// rowsOf reads a table of an id, a name and a length.
func rowsOf(text string) (string, error) {
	t := Open(fileOf(text), "stop_id", "name", "km")
	id, name, km := t.Column("stop_id"), t.Column("name"), t.Column("km")
	var rows []string
	for t.Next() {
		rows = append(rows, fmt.Sprint(t.Int(id), "/", t.Text(name), "/", t.Float(km)))
	}
	return strings.Join(rows, " "), t.Err()
}

const plain = "stop_id,name,km\n1,Süd,1.5\n2,Nord,-2\n"

var variants = map[string]string{
	"plain":             plain,
	"byte-order mark":   "\ufeff" + plain,
	"UTF-16":            encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), plain),
	"UTF-16 unmarked":   encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain),
	"Windows-1252":      encoded(charmap.Windows1252, plain),
	"a stray byte":      "stop_id,name,km,note\n1,Süd,1.5,caf\xe9\n2E+00,Nord,-2\n",
	"CRLF":              strings.ReplaceAll(plain, "\n", "\r\n") + "\x1a",
	"CR":                strings.ReplaceAll(plain, "\n", "\r"),
	"semicolons":        "sep=;\nstop_id;name;km\n1;Süd;1,5\n2;Nord;−2",
	"tabs":              "stop_id\tname\tkm\n1\tSüd\t1,5\n2.0\tNord\t-2\n",
	"quotes":            `"stop_id", "name" ,"km"` + "\n1,\"Süd\",\"1,5\"\n2, Nord ,-2\n",
	"case and order":    "KM,Stop ID,Name\n1.5,1,Süd\n-2,2,Nord\n",
	"extra columns":     "stop_id,note,name,km,\n1,5\" wide,Süd,1.5,\n2,\"a\nb\",Nord,-2,\n",
	"title, blank rows": "Stops; \"draft\", 2026\n\nstop_id,name,km\n,,\n1,Süd,1.5\n\nstop_id,name,km\n2,Nord,-2\n , ,\n",
}

func TestEveryWayOfSavingGivesTheSameRows(t *testing.T) {
	for name, text := range variants {
		if got, err := rowsOf(text); got != "1/Süd/1.5 2/Nord/-2" || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestAnEditChangesNothingElse(t *testing.T) {
	for name, text := range variants {
		table := Open(fileOf(text), "name")
		editor, column := table.Edit(), table.Column("name")
		for table.Next() {
			if table.Text(column) == "Süd" {
				editor.Replace(table.Row().With(column, "Sad"))
			}
		}
		edited, err := editor.Bytes()
		want := strings.NewReplacer("ü", "a", "\xfc", "a").Replace(text)
		if string(edited) != want || err != nil {
			t.Errorf("%s: got %q, %v", name, edited, err)
		}
	}
}

func TestAmbiguityAndDamageAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                       "t.csv:1: the file is empty",
		"stop_id,name,km\n1,a,\"1,234\"":         "t.csv:2: km has \"1,234\", whose comma may mark decimals or thousands",
		"stop_id;name;km\n1;a;1,5\n2;b;1.234":    "t.csv:3: km has numbers with a point and numbers with a comma",
		"stop_id;name;km\n1.000;a;1":             "t.csv:2: stop_id must be a whole number",
		"stop_id,name,km\n1,a,1,5":               "t.csv:2: the row has 4 fields and the header 3",
		"stop_id,name,km\n1,\"a,1\n2,b,2":        "t.csv:2: a quote opens here and never closes",
		"stop_id,name,km\n1,\"a\nb\",1\n2,b,1_0": "t.csv:4: km must be a number",
		"stop_id,name,km,KM\n":                   "t.csv:1: the header has column km twice",
		"PK\x03\x04":                             "t.csv: this is a workbook",
		"stop_id,name,km\n" + strings.Repeat(",", MaxColumns): "t.csv:2: the row has more than the limit",
		"stop_id,name,km\n" + strings.Repeat("\n", MaxRows+1): "t.csv: the file has more than the limit",
	} {
		if _, err := rowsOf(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
	doc := OpenJSON(fileOf("{\"a\": \"[[[\",\n\"b\":" + strings.Repeat("[", 1e6)))
	if err := doc.Err(); err == nil || !strings.HasPrefix(err.Error(), "t.csv:2: lists and objects are nested deeper") {
		t.Errorf("got %v", err)
	}
}

func TestTimesAreReadAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]string{
		"8:05": "8:05:00", "25:00:01": "25:00:01", "12:10:00 AM": "0:10:00", "1:02:03 pm": "13:02:03", "8:00:01,6": "8:00:02", "-1:59:57": "-0:00:03",
		"29100": "8:05:00", "2026-03-31T08:05:00+02:00": "2026-03-31 8:05:00", "31.03.26 8:05": "2026-03-31 8:05:00",
		"3/31/2026 8:05:00 PM": "2026-03-31 20:05:00", "31 Mar 2026 8:05": "2026-03-31 8:05:00",
		"8:60": "", "8": "0:00:08", "0.25": "", "999:00": "", "2026-02-30 8:00": "", ":": "", "13:00 pm": "",
	} {
		date, at, ok := parseStamp(text)
		got := at.Clock()
		if day := max(date.DayFirst, date.MonthFirst); !ok {
			got = ""
		} else if day != 0 {
			got = day.String() + " " + got
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestAFilesDatesSettleWhetherTheDayComesFirst(t *testing.T) {
	for texts, want := range map[string]string{"2/3/2026 13/3/2026": "2026-03-02", "2/3/2026 2/13/2026": "2026-02-03", "2/3/2026 2/4/2026": "2026-02-03 guessed"} {
		var dates Dates
		for text := range strings.FieldsSeq(texts) {
			date, _ := parseDate(text)
			dates.Note(date)
		}
		first, _ := parseDate("2/3/2026")
		if got := dates.Day(first).String() + map[bool]string{true: " guessed"}[dates.Guessed()]; got != want {
			t.Errorf("%s: got %s", texts, got)
		}
	}
}

// FuzzTable also holds the scanner against encoding/csv, and numbers against strconv.
func FuzzTable(f *testing.F) {
	for _, text := range variants {
		f.Add(text)
	}
	f.Add("day,at\n1/2/2026,2026-01-02T3:04:05Z\n")
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = rowsOf(text)
		table := OpenAny(fileOf(text))
		for table.Next() {
			for _, field := range table.row {
				if _, at, ok := parseStamp(field); ok && max(at, -at) > model.MaxTime {
					t.Errorf("%q gives %d s", field, at)
				}
				if x, ok := shortDecimal(field); ok {
					if want, err := strconv.ParseFloat(field, 64); err != nil || x != want {
						t.Errorf("%q gives %v", field, x)
					}
				}
			}
		}
		reference := csv.NewReader(strings.NewReader(text))
		reference.FieldsPerRecord = -1
		want, err := reference.ReadAll()
		if err != nil || strings.Contains(text, "\r") || len(text) > MaxColumns {
			return
		}
		var got [][]string
		for s := (scanner{text: text, separator: ','}); s.scan(); {
			if s.extents[len(s.extents)-1].to > s.extents[0].from {
				got = append(got, slices.Clone(s.row))
			}
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
