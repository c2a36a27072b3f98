package window

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

func (w *window) offers(a action) bool {
	if a.enabled != nil {
		return a.enabled()
	}
	return a.anywhere || w.hasStudy()
}

// perform carries out an action, unless a dialog is open or it is not on offer.
func (w *window) perform(a action) {
	if w.Canvas().Overlays().Top() == nil && w.offers(a) {
		a.run()
		w.changed()
	}
}

// shortcut returns the keys as Fyne reports them.
func (a action) shortcut() fyne.Shortcut {
	switch {
	case a.key == "":
		return nil
	case a.shift:
		return &desktop.CustomShortcut{KeyName: a.key, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
	case a.key == fyne.KeyZ:
		return &fyne.ShortcutUndo{}
	case a.key == fyne.KeyY:
		return &fyne.ShortcutRedo{}
	}
	return &desktop.CustomShortcut{KeyName: a.key, Modifier: fyne.KeyModifierShortcutDefault}
}

func (w *window) menuItem(a action) *fyne.MenuItem {
	item := &fyne.MenuItem{Label: a.label, Shortcut: a.shortcut(), Disabled: !w.offers(a), Checked: a.checked != nil && w.offers(a) && a.checked()}
	item.Action = func() { w.perform(a) }
	switch item.Shortcut.(type) {
	case *fyne.ShortcutUndo, *fyne.ShortcutRedo: // a menu sees these before a dialog's text field does
		item.Action = func() {
			if field, typing := w.Canvas().Focused().(fyne.Shortcutable); typing && !w.uncovered() {
				field.TypedShortcut(item.Shortcut)
			} else {
				w.perform(a)
			}
		}
	}
	return item
}

// refreshMenus builds the menus again if any entry has changed.
func (w *window) refreshMenus() {
	items := map[string][]*fyne.MenuItem{}
	var state strings.Builder
	for _, a := range slices.Concat(w.actions, w.recentActions()) {
		if !a.anywhere && !a.anyDocument && a.periodic != (w.periodic() != nil) {
			continue
		}
		if a.separated && len(items[a.menu]) > 0 {
			items[a.menu] = append(items[a.menu], fyne.NewMenuItemSeparator())
		}
		item := w.menuItem(a)
		items[a.menu] = append(items[a.menu], item)
		fmt.Fprintln(&state, item.Label, item.Disabled, item.Checked)
	}
	if fmt.Fprint(&state, recentPaths()); state.String() == w.menus {
		return
	}
	w.menus = state.String()
	file := append(items[fileMenu], fyne.NewMenuItemSeparator())
	for _, name := range []string{recentMenu, importMenu, exportMenu} {
		if len(items[name]) > 0 {
			file = append(file, &fyne.MenuItem{Label: name, ChildMenu: fyne.NewMenu(name, items[name]...)})
		}
	}
	quit := w.menuItem(action{label: "Quit", key: fyne.KeyQ, anywhere: true, run: w.quit})
	quit.IsQuit = true
	items[fileMenu] = append(file, fyne.NewMenuItemSeparator(), quit)
	main := fyne.NewMainMenu()
	for _, name := range []string{fileMenu, editMenu, viewMenu, studyMenu, runMenu, reviewMenu, helpMenu} {
		if len(items[name]) > 0 {
			main.Items = append(main.Items, fyne.NewMenu(name, items[name]...))
		}
	}
	w.SetMainMenu(main)
}
