package main

import (
	"strings"
	"testing"
)

func TestEveryCommandHasExamplesThatParse(t *testing.T) {
	app := newApp()
	for _, command := range app.VisibleCommands() {
		if len(examples(command.Name)) == 0 {
			t.Errorf("%s has no example", command.Name)
		}
		for _, e := range examples(command.Name) {
			args := withImpliedCBC(app, strings.Fields("whittle "+e.line))
			if _, err := flagsFirst(app, args); err != nil || args[1] != command.Name {
				t.Errorf("%s: %v", e.line, err)
			}
		}
	}
}
