package paint

import "image"

type glyphKey struct {
	char  rune
	size  float32
	bold  bool
	phase uint8
}

type glyph struct {
	mask    *image.Alpha
	advance float64
}

// glyphFor sets one character on its own, without shaping.
func glyphFor(key glyphKey) glyph {
	line := typeset(string(key.char), key.bold)
	if len(line.glyphs) == 0 {
		return glyph{mask: &image.Alpha{}}
	}
	return glyph{maskFor(maskKey{line.glyphs[len(line.glyphs)-1].shape, key.size, key.phase}), line.width * float64(key.size)}
}
