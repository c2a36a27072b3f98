package paint

import (
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
)

// FontFile is the TrueType file of the font in which text is set. Characters
// that it lacks come from the fonts installed on the system.
func FontFile(bold bool) []byte {
	if bold {
		return liberationsansbold.TTF
	}
	return liberationsansregular.TTF
}

// BaselineDrop is how far the baseline lies below the middle of a capital, in font sizes.
const BaselineDrop = 0.35

// Width is the length of a text in this font.
func (f Font) Width(text string) (width float64) { return typeset(text, f.Bold).width * f.Size }

// Box is the area that a text covers if drawn at a point.
func (f Font) Box(at Point, text string) Rect {
	width := f.Width(text)
	left := at.X - width*float64(f.Align)/2
	return Rect{left, at.Y - 0.6*f.Size, left + width, at.Y + 0.6*f.Size}
}

// origin is where the baseline of a text drawn at a point begins.
func (f Font) origin(at Point, text string) Point {
	return Point{f.Box(at, text).Left, at.Y + BaselineDrop*f.Size}
}

// Fit shortens a text with an ellipsis until it is no longer than width.
func (f Font) Fit(text string, width float64) string {
	if f.Width(text) <= width {
		return text
	}
	return strings.TrimSpace(text[:f.prefix(text, width-f.Width("…"))]) + "…"
}

// prefix is the length in bytes of the longest start of a text that is no
// longer than width. It never parts a letter from its marks.
func (f Font) prefix(text string, width float64) int {
	var cuts []int
	for at, char := range text {
		if at == 0 || !isMark(char) {
			cuts = append(cuts, at)
		}
	}
	cuts = append(cuts, len(text))
	low, high := 0, len(cuts)-1
	for low < high {
		if middle := (low + high + 1) / 2; f.Width(text[:cuts[middle]]) <= width {
			low = middle
		} else {
			high = middle - 1
		}
	}
	return cuts[low]
}

// Wrap breaks a text into lines no longer than width: at its own line ends, at
// spaces, and within a word that is too long.
func (f Font) Wrap(text string, width float64) (lines []string) {
	width = max(width, 2*f.Size)
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && f.Width(line+" "+word) <= width {
				line += " " + word
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			for line = word; f.Width(line) > width; {
				cut := f.prefix(line, width)
				if cut == 0 {
					break
				}
				lines, line = append(lines, line[:cut]), line[cut:]
			}
		}
		lines = append(lines, line)
	}
	return lines
}
