package cbc

import (
	"io"
	"os"
	"slices"
	"strings"

	"github.com/whittle/whittle/cmd/whittle/internal/suggest"
)

// step is a word of the command line with its value.
type step struct {
	*word
	value string
}

// plan returns the steps to carry out. It finds the mistakes that need no model, so that no solve is spent before one.
func (s *session) plan(args []string) ([]step, error) {
	steps, err := s.parse(args)
	if err != nil {
		return nil, err
	}
	if end := slices.IndexFunc(steps, func(st step) bool { return st.kind == ending }); end >= 0 {
		steps = steps[:end]
	}
	steps = s.withoutPremature(steps)
	if err := checkValues(steps); err != nil {
		return nil, err
	}
	return steps, checkOrder(steps)
}

// parse passes over an unknown word with a remark, as CBC does: Pyomo probes for features that way.
func (s *session) parse(args []string) ([]step, error) {
	known := words()
	var steps []step
	for k := 0; k < len(args); k++ {
		found, value, hasValue := find(known, args[k])
		switch {
		case args[k] == "-":
			return nil, unsupported("reading of commands from standard input")
		case k == 0 && !strings.HasPrefix(args[k], "-") && (found == nil || isRegularFile(args[k])):
			found, _, _ = find(known, importWord)
			value = args[k]
		case found == nil:
			s.noMatch(known, strings.TrimLeft(args[k], "-"))
			continue
		case found.kind.takesValue() && !hasValue:
			if k++; k == len(args) {
				return nil, usageErrorf("%s needs a value", fullName(found.spelling))
			}
			value = args[k]
		}
		steps = append(steps, step{found, value})
	}
	if len(args) == 1 && len(steps) == 1 && steps[0].spelling == importWord {
		solve, _, _ := find(known, "solve")
		steps = append(steps, step{word: solve})
	}
	return steps, nil
}

func isRegularFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func (s *session) noMatch(known []word, name string) {
	var names []string
	for _, w := range known {
		names = append(names, fullName(w.spelling))
	}
	s.log.printf("No match for %s%s", name, suggest.Hint(name, names))
}

func (st step) actsOnModel() bool { return st.kind == solving || st.spelling == reverseWord }

// withoutPremature leaves out the actions that come before the model, on which CBC does nothing.
func (s *session) withoutPremature(steps []step) []step {
	first := slices.IndexFunc(steps, func(st step) bool { return st.spelling == importWord })
	var kept []step
	for k, st := range steps {
		if k < first && st.actsOnModel() {
			s.log.printf("Whittle ignores %s before import, as CBC does", fullName(st.spelling))
		} else {
			kept = append(kept, st)
		}
	}
	return kept
}

// checkValues tries the settings on a session that is then thrown away.
func checkValues(steps []step) error {
	trial := &session{log: logger{out: io.Discard}}
	for _, st := range steps {
		switch {
		case st.kind == parameter || st.kind == action:
			if err := st.run(trial, st.value); err != nil {
				return err
			}
		case st.kind == file && st.value == "$", st.spelling == solutionWord && st.value == "stderr":
			return unsupported("file name " + st.value) // to CBC, "$" is the name used last
		}
	}
	return nil
}

func checkOrder(steps []step) error {
	hasModel, solved := false, false
	for _, st := range steps {
		switch {
		case st.spelling == importWord:
			hasModel, solved = true, false
		case st.spelling == solutionWord && !solved:
			return usageErrorf("there is no solution to write: -solve must come before -solution, and after -import")
		case !hasModel && (st.actsOnModel() || st.spelling == exportWord || st.spelling == basisOutWord):
			return usageErrorf("there is no model for %s: name its file first, or after an earlier -import", fullName(st.spelling))
		case st.kind == solving:
			solved = true
		}
	}
	return nil
}

func files(steps []step) (inputs, outputs []string) {
	for _, st := range steps {
		switch st.spelling {
		case importWord, startWord, prioritiesWord:
			inputs = append(inputs, st.value)
		case basisInWord:
			// A run may bring its own basis up to date.
			if !slices.ContainsFunc(steps, func(other step) bool { return other.spelling == basisOutWord && other.value == st.value }) {
				inputs = append(inputs, st.value)
			}
		case exportWord, basisOutWord:
			outputs = append(outputs, st.value)
		case solutionWord:
			if st.value != standardOutput {
				outputs = append(outputs, st.value)
			}
		}
	}
	return inputs, outputs
}
