package command

import (
	"os"
	"slices"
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

func TestManualNamesEveryCommandAndFlag(t *testing.T) {
	text, err := os.ReadFile(repository + "docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	manual := string(text)
	for _, command := range newApp().VisibleCommands() {
		if !strings.Contains(manual, "| [`"+command.Name) {
			t.Errorf("docs/commands.md lacks the command %s", command.Name)
		}
		for _, flag := range command.VisibleFlags() {
			if !strings.Contains(manual, "`--"+flag.Names()[0]) {
				t.Errorf("docs/commands.md lacks %s --%s", command.Name, flag.Names()[0])
			}
		}
	}
}

func TestCompletionOffersFilesForEachFileFlag(t *testing.T) {
	for _, command := range newApp().Commands {
		for _, flag := range command.VisibleFlags() {
			usage := flag.String()
			if (strings.Contains(usage, " FILE") || strings.Contains(usage, " DIR")) && !slices.Contains(valueOffers(command, flag, ""), offerFiles) {
				t.Errorf("%s --%s offers no files", command.Name, flag.Names()[0])
			}
		}
	}
}
