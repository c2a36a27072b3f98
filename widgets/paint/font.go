package paint

import (
	"image"
	"image/draw"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// FontFile is the TrueType file of the font in which all text is set.
func FontFile(bold bool) []byte {
	if bold {
		return liberationsansbold.TTF
	}
	return liberationsansregular.TTF
}

var typefaces = sync.OnceValue(func() map[bool]*opentype.Font {
	faces := map[bool]*opentype.Font{}
	for _, bold := range []bool{false, true} {
		face, err := opentype.Parse(FontFile(bold))
		if err != nil {
			panic(err) // the files are part of the program
		}
		faces[bold] = face
	}
	return faces
})

// baselineDrop is how far the baseline lies below the middle of a capital, in font sizes.
const baselineDrop = 0.35

// subpixels is the number of horizontal positions in a pixel at which glyphs are kept.
const subpixels = 4

type glyphKey struct {
	char  rune
	size  float32 // in pixels
	bold  bool
	phase uint8
}

// glyph is a character's coverage, placed relative to the start of its baseline.
type glyph struct {
	mask    *image.Alpha
	advance float64
}

var glyphs = struct {
	sync.Mutex
	known map[glyphKey]glyph
}{known: map[glyphKey]glyph{}}

const maxGlyphs = 20_000

func glyphFor(key glyphKey) glyph {
	glyphs.Lock()
	defer glyphs.Unlock()
	g, known := glyphs.known[key]
	if known {
		return g
	}
	if len(glyphs.known) >= maxGlyphs {
		clear(glyphs.known)
	}
	g.mask = &image.Alpha{}
	if face, err := opentype.NewFace(typefaces()[key.bold], &opentype.FaceOptions{Size: float64(key.size), DPI: 72, Hinting: font.HintingNone}); err == nil {
		bounds, mask, origin, advance, _ := face.Glyph(fixed.Point26_6{X: fixed.Int26_6(int(key.phase) * 64 / subpixels)}, key.char)
		if g.advance = float64(advance) / 64; mask != nil {
			g.mask = image.NewAlpha(bounds)
			draw.Draw(g.mask, bounds, mask, origin, draw.Src)
		}
	}
	glyphs.known[key] = g
	return g
}

// Width is the length of a text in this font.
func (f Font) Width(text string) (width float64) {
	const reference = 64
	for _, char := range text {
		width += glyphFor(glyphKey{char: char, size: reference, bold: f.Bold}).advance
	}
	return width * f.Size / reference
}

// Box is the area that a text covers if drawn at a point.
func (f Font) Box(at Point, text string) Rect {
	width := f.Width(text)
	left := at.X - width*float64(f.Align)/2
	return Rect{left, at.Y - 0.6*f.Size, left + width, at.Y + 0.6*f.Size}
}

// Fit shortens a text with an ellipsis until it is no longer than width.
func (f Font) Fit(text string, width float64) string {
	if f.Width(text) <= width {
		return text
	}
	width -= f.Width("…")
	for at, char := range text {
		if width -= f.Width(string(char)); width < 0 {
			return strings.TrimSpace(text[:at]) + "…"
		}
	}
	return text
}
