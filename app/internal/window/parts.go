package window

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/widgets"
)

// widthLayout stacks its objects at a set width, whatever they would like.
type widthLayout float32

func (l widthLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	layout.NewStackLayout().Layout(objects, size)
}

func (l widthLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(float32(l), layout.NewStackLayout().MinSize(objects).Height)
}

func fixedWidth(width float32, content fyne.CanvasObject) fyne.CanvasObject {
	return container.New(widthLayout(width), content)
}

// heightLayout stacks its objects at a set height.
type heightLayout float32

func (l *heightLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	layout.NewStackLayout().Layout(objects, size)
}

func (l *heightLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, float32(*l)) }

// rows stacks lines of text more closely than a box does.
func rows(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(-9), objects...)
}

// text is a label in a theme colour.
func text(content string, colour fyne.ThemeColorName, bold bool) *widget.RichText {
	return widget.NewRichText(&widget.TextSegment{Text: content, Style: widget.RichTextStyle{Inline: true, ColorName: colour, TextStyle: fyne.TextStyle{Bold: bold}}})
}

func setText(label *widget.RichText, content string) {
	if segment, ok := label.Segments[0].(*widget.TextSegment); ok && segment.Text != content {
		segment.Text = content
		label.Refresh()
	}
}

func plain(content string) *widget.RichText { return text(content, theme.ColorNameForeground, false) }

func muted(content string) *widget.RichText { return text(content, widgets.ColorMuted, false) }

func strong(content string) *widget.RichText { return text(content, theme.ColorNameForeground, true) }

func wrapped(label *widget.RichText) *widget.RichText {
	label.Wrapping = fyne.TextWrapWord
	return label
}

func clipped(label *widget.RichText) *widget.RichText {
	label.Truncation = fyne.TextTruncateEllipsis
	return label
}

// caption heads a section.
func caption(content string) *widget.RichText {
	return widget.NewRichText(&widget.TextSegment{Text: strings.ToUpper(content), Style: widget.RichTextStyle{
		Inline: true, ColorName: widgets.ColorMuted, SizeName: theme.SizeNameCaptionText, TextStyle: fyne.TextStyle{Bold: true}}})
}

// pair is a name on the left and a value on the right.
func pair(name, value *widget.RichText) fyne.CanvasObject {
	return container.NewBorder(nil, nil, nil, value, clipped(name))
}

func flatButton(label string, tapped func()) *widget.Button {
	return &widget.Button{Text: label, OnTapped: tapped, Importance: widget.LowImportance}
}

// chooser is a drop-down list that reports only the planner's own choices.
type chooser struct {
	*widget.Select
	setting bool
}

func newChooser(chosen func(index int)) *chooser {
	c := &chooser{}
	c.Select = widget.NewSelect(nil, func(string) {
		if canvas := fyne.CurrentApp().Driver().CanvasForObject(c.Select); canvas != nil && !c.setting {
			canvas.Unfocus() // gives the keys back to the diagram
		}
		if !c.setting {
			chosen(c.SelectedIndex())
		}
	})
	return c
}

// set offers the options, with a number after any that repeats, and shows one.
func (c *chooser) set(options []string, index int) {
	seen := map[string]int{}
	unique := make([]string, len(options))
	for i, option := range options {
		if seen[option]++; seen[option] > 1 {
			option = fmt.Sprintf("%s (%d)", option, seen[option])
		}
		unique[i] = option
	}
	if slices.Equal(unique, c.Options) && index == c.SelectedIndex() {
		return
	}
	c.setting = true
	c.SetOptions(unique)
	c.SetSelectedIndex(index)
	c.setting = false
}

func (c *chooser) labelled(label string, width float32) fyne.CanvasObject {
	return container.NewHBox(muted(label), fixedWidth(width, c.Select))
}
