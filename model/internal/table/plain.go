package table

import "marey/model/internal/bundle"

// PlainText is a file's text in UTF-8, for formats that have no header row.
func PlainText(file bundle.File) string { return string(decode(file.Data)) }
