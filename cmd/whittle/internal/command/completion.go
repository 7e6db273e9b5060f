package command

import (
	"embed"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/cache"
)

// offerFiles tells a shell's script to complete the names of files.
const offerFiles = ":files"

// completionScripts only ask the program, so they never fall behind it.
//
//go:embed completions
var completionScripts embed.FS

func shells() []string { return []string{"bash", "zsh", "fish"} }

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the script with which a shell completes commands, flags and names",
		ArgsUsage: strings.Join(shells(), "|"),
		Flags:     []cli.Flag{&cli.BoolFlag{Name: "words", Hidden: true}},
		Action:    runCompletion,
	}
}

func runCompletion(c *cli.Context) error {
	if err := needArgs(c, 1, -1); err != nil {
		return err
	}
	if c.Bool("words") {
		words := c.Args().Slice()
		current := words[len(words)-1]
		for _, offer := range offers(c.App, words[:len(words)-1], current) {
			if offer == offerFiles || strings.HasPrefix(offer, current) {
				printf(c, "%s\n", offer)
			}
		}
		return nil
	}
	script, err := completionScripts.ReadFile("completions/whittle." + c.Args().First())
	if err != nil || c.NArg() > 1 {
		return badInputf("usage: %s", usageLine(c.Command))
	}
	printf(c, "%s", script)
	return nil
}

// offers returns what may follow the words before: each a word, perhaps with a tab and what it does.
func offers(app *cli.App, before []string, current string) []string {
	if len(before) == 0 && strings.HasPrefix(current, "-") {
		return []string{"--help", "--version"}
	}
	if len(before) == 0 || before[0] == "help" {
		var names []string
		for _, command := range app.VisibleCommands() {
			names = append(names, command.Name+"\t"+command.Usage)
		}
		return names
	}
	command := app.Command(before[0])
	if command == nil {
		return []string{offerFiles}
	}
	last := before[len(before)-1]
	if last == "=" { // bash splits --flag=value in three
		last = before[len(before)-2]
	}
	if flag := findFlag(command, last); flag != nil && takesValue(flag) && !strings.Contains(last, "=") {
		return valueOffers(command, flag, current)
	}
	if name, value, ok := strings.Cut(current, "="); ok && findFlag(command, name) != nil {
		values := slices.DeleteFunc(valueOffers(command, findFlag(command, name), value), func(s string) bool { return s == offerFiles })
		return prefixed(name+"=", values)
	}
	if strings.HasPrefix(current, "-") {
		return flagOffers(command)
	}
	return argumentOffers(command)
}

func flagOffers(command *cli.Command) []string {
	names := []string{"--help\tshow the flags and examples"}
	for _, flag := range command.VisibleFlags() {
		if described, ok := flag.(cli.DocGenerationFlag); ok {
			names = append(names, "--"+flag.Names()[0]+"\t"+strings.ReplaceAll(described.GetUsage(), "`", ""))
		}
	}
	return names
}

func valueOffers(command *cli.Command, flag cli.Flag, current string) []string {
	if choice, ok := flag.(choices); ok {
		return slices.Clone(choice.values)
	}
	if text, ok := flag.(*cli.StringFlag); ok && text.TakesFile {
		return []string{offerFiles}
	}
	listed := current[:strings.LastIndex(current, ",")+1]
	switch name := flag.Names()[0]; {
	case name == "skip" && command.Name == "solve":
		return prefixed(listed, bnb.Techniques())
	case name == "skip", name == "only":
		return prefixed(listed, ruleNames())
	}
	return nil
}

func argumentOffers(command *cli.Command) []string {
	switch {
	case command.Name == "completion":
		return shells()
	case command.ArgsUsage == "":
		return nil
	case command.Name == "postsolve":
		return []string{offerFiles}
	}
	var cached []string
	if models, err := cache.Open(); err == nil {
		cached, _ = models.Names() // completion has no way to report an error
	}
	if command.Name == "get" {
		return cached
	}
	return append(cached, offerFiles)
}

func prefixed(prefix string, words []string) []string {
	for k := range words {
		words[k] = prefix + words[k]
	}
	return words
}
