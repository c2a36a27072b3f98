// Marey plans railway and metro timetables that draw less energy and withstand
// delays. Run "marey --help" for its commands.
package main

import (
	_ "embed"
	"os"
	"regexp"

	"marey/app"
)

//go:embed FyneApp.toml
var metadata string

func main() {
	version := regexp.MustCompile(`\bVersion = "(.*)"`).FindStringSubmatch(metadata)[1]
	os.Exit(app.Main(version, os.Args[1:]))
}
