package window

import (
	"fyne.io/fyne/v2"

	"marey/app/internal/project"
)

// The menus, in their order.
const (
	fileMenu   = "File"
	importMenu = "Import" // within File
	exportMenu = "Export" // within File
	editMenu   = "Edit"
	viewMenu   = "View"
	studyMenu  = "Study"
	runMenu    = "Optimise"
	reviewMenu = "Review"
	helpMenu   = "Help"
	recentMenu = "Open recent" // within File
)

// action is something the planner can ask for.
type action struct {
	menu, label string
	key         fyne.KeyName // with Ctrl or Cmd; may be empty
	shift       bool         // the key also needs Shift
	run         func()
	enabled     func() bool // if set, it decides in place of anywhere
	checked     func() bool // if set, the entry has a tick
	separated   bool        // a line goes before the entry
	anywhere    bool        // needs no open study
	periodic    bool        // is listed while a periodic network is open, in place of a study's actions
	anyDocument bool        // is listed for a study and a periodic network alike
	onStartPage bool
	onToolbar   bool
}

// opener takes files and folders that are not studies, whether they are chosen
// under Open, dropped on the window or named on the command line.
type opener struct {
	accepts func(path string, isDir bool) bool
	open    func(path string)
}

// feature is what one part of the product adds to the window.
type feature struct {
	pages   []page // tabs after the timetable
	actions []action
	openers []opener
	// projects read the project files that hold something other than a study.
	projects map[project.Kind]workspaceReader
}

func (w *window) features() []feature {
	return []feature{newViewsFeature(w), newReviewFeature(w), newDataFeature(w), newObjectivesFeature(w), newExactFeature(w), newPeriodicFeature(w), newHelpFeature(w)}
}
