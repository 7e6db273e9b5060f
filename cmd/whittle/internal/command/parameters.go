package command

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/suggest"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/miplib"
)

func parametersCommand() *cli.Command {
	return &cli.Command{
		Name:   "parameters",
		Usage:  "list the parameters of solve, as a file that --parameters reads",
		Flags:  []cli.Flag{jsonFlag()},
		Action: listParameters,
	}
}

func listParameters(c *cli.Context) error {
	if err := needArgs(c, 0, 0); err != nil {
		return err
	}
	type entry struct {
		Name        string `json:"name"`
		Default     string `json:"default"`
		Range       string `json:"range"`
		Description string `json:"description"`
	}
	entries := seq.Map(bnb.Parameters(), func(p bnb.Parameter) entry { return entry{p.Name, p.Default, p.Range, p.Description} })
	if c.Bool("json") {
		return printJSON(c, map[string][]entry{"parameters": entries})
	}
	for _, p := range entries {
		printf(c, "# %s\n# Range: %s\n%s\n\n", p.Description, p.Range, strings.TrimSpace(p.Name+" = "+p.Default))
	}
	return nil
}

// chosenParameters returns those of --parameters, and over them those of --set.
func chosenParameters(c *cli.Context) (map[string]string, error) {
	chosen := map[string]string{}
	if c.IsSet("parameters") {
		if err := readParameters(c.String("parameters"), chosen); err != nil {
			return nil, err
		}
	}
	for _, setting := range c.StringSlice("set") {
		name, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, badInputf("--set %s has no value; write --set NAME=VALUE", setting)
		}
		if err := choose(chosen, name, value); err != nil {
			return nil, badInputf("--set: %w", err)
		}
	}
	return chosen, nil
}

// readParameters reads lines of "NAME = VALUE" or "NAME VALUE". A comment runs from # to the line's end.
func readParameters(name string, chosen map[string]string) error {
	const maxBytes = 1 << 20
	file, err := os.Open(name)
	if err != nil {
		return badInputError{err}
	}
	defer file.Close()
	// Windows' editors start a file with a byte order mark, and may write UTF-16.
	text, err := io.ReadAll(transform.NewReader(io.LimitReader(file, maxBytes), xunicode.BOMOverride(transform.Nop)))
	if err != nil {
		return badInputError{err}
	}
	if len(text) >= maxBytes || bytes.IndexByte(text, 0) >= 0 {
		return badInputf("%s: this is no file of parameters, which has short lines of NAME = VALUE", name)
	}
	for k, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text)), "\n") {
		line, _, _ = strings.Cut(line, "#")
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		key, value, ok := strings.Cut(line, "=")
		if !ok {
			key = strings.Fields(line)[0]
			value = line[len(key):]
		}
		if err := choose(chosen, key, value); err != nil {
			return &miplib.Error{File: name, Line: k + 1, Err: err}
		}
	}
	return nil
}

// choose checks one parameter and adds it.
func choose(chosen map[string]string, name, value string) error {
	name, value = strings.TrimSpace(name), strings.Trim(strings.TrimSpace(value), `"`)
	known := bnb.Parameters()
	k := slices.IndexFunc(known, func(p bnb.Parameter) bool { return p.Name == name })
	if k < 0 {
		return fmt.Errorf("there is no parameter %.60q%s; whittle parameters lists them", name, parameterHint(name, known))
	}
	if name == "presolve/only" || name == "presolve/skip" {
		if err := checkRuleNames(splitNames(value)...); err != nil {
			return err
		}
	}
	chosen[name] = value
	return known[k].Check(value)
}

// parameterHint also finds a name that lacks its group.
func parameterHint(name string, known []bnb.Parameter) string {
	names := seq.Map(known, func(p bnb.Parameter) string { return p.Name })
	short := seq.Map(names, path.Base)
	if k := slices.Index(short, suggest.Closest(name, short)); k >= 0 && !strings.Contains(name, "/") {
		name = names[k]
	}
	return suggest.Hint(name, names)
}
