package cbc

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/whittle/whittle/cmd/whittle/internal/suggest"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// Options connect Run to the program around it.
type Options struct {
	// Log receives what CBC prints on standard output.
	Log io.Writer
	// Version is Whittle's own.
	Version string
	// Load reads a model.
	Load func(ctx context.Context, path string) (*mip.Model, error)
	// CheckOutputs is told the files that a command line reads and writes, before any work.
	CheckOutputs func(inputs, outputs []string) error
}

// UsageError is a mistake in the command line.
type UsageError struct{ error }

func usageErrorf(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// errStop ends a command line early, and well.
var errStop = errors.New("stop")

// The words that name files.
const importWord, startWord, exportWord, solutionWord = "import", "mips(tart)", "export", "solu(tion)"

// session is the state that the words of a command line act on.
type session struct {
	settings
	ctx     context.Context
	options Options
	log     logger
	path    string
	loaded  *mip.Model // read from path when first needed
	last    *outcome
}

// step is a word of the command line with its value.
type step struct {
	*word
	value string
}

// Run carries out a command line of CBC's, given without the program's name.
// Limits and the end of ctx are statuses in the solution file, not errors.
func Run(ctx context.Context, args []string, options Options) error {
	s := &session{settings: defaults(), ctx: ctx, options: options, log: logger{options.Log, time.Now()}}
	s.log.banner(options.Version, args)
	steps, err := s.parse(args)
	if err != nil {
		return err
	}
	if err := options.CheckOutputs(files(steps)); err != nil {
		return err
	}
	for _, step := range steps {
		if err := step.run(s, step.value); errors.Is(err, errStop) {
			break
		} else if err != nil {
			return err
		}
	}
	s.log.totalTime()
	return nil
}

// parse passes over an unknown word with a remark, as CBC does: Pyomo probes for features that way.
func (s *session) parse(args []string) ([]step, error) {
	known := words()
	var steps []step
	for k := 0; k < len(args); k++ {
		found, value, hasValue := find(known, args[k])
		switch {
		case found == nil && k == 0 && !strings.HasPrefix(args[k], "-"):
			found, _, _ = find(known, importWord)
			value = args[k]
		case found == nil:
			s.noMatch(known, strings.TrimLeft(args[k], "-"))
			continue
		case found.kind == parameter && !hasValue:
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

func (s *session) noMatch(known []word, name string) {
	var names []string
	for _, w := range known {
		names = append(names, fullName(w.spelling))
	}
	s.log.printf("No match for %s%s", name, suggest.Hint(name, names))
}

func files(steps []step) (inputs, outputs []string) {
	for _, step := range steps {
		switch {
		case step.spelling == importWord, step.spelling == startWord:
			inputs = append(inputs, step.value)
		case step.spelling == exportWord, step.spelling == solutionWord && step.value != standardOutput:
			outputs = append(outputs, step.value)
		}
	}
	return inputs, outputs
}

func actionWords() []word {
	search := func(s *session, _ string) error { return s.solve(true, lp.Auto) }
	relax := func(method lp.Method) func(*session, string) error {
		return func(s *session, _ string) error { return s.solve(false, method) }
	}
	stop := func(*session, string) error { return errStop }
	return []word{
		{importWord, parameter, func(s *session, path string) error { s.path, s.loaded, s.last = path, nil, nil; return nil }},
		{exportWord, parameter, (*session).export},
		{solutionWord, parameter, (*session).writeSolution},
		{"max(imize)", action, func(s *session, _ string) error { s.direction = "maximize"; return nil }},
		{"min(imize)", action, func(s *session, _ string) error { s.direction = "minimize"; return nil }},
		{"stat(istics)", action, func(*session, string) error { return nil }}, // the log always has them
		{"solv(e)", decisive, search},
		{"branch(AndCut)", decisive, search},
		{"initialS(olve)", decisive, relax(lp.Auto)},
		{"either(Simplex)", decisive, relax(lp.Auto)},
		{"dualS(implex)", decisive, relax(lp.Dual)},
		{"primalS(implex)", decisive, relax(lp.Primal)},
		{"barr(ier)", decisive, relax(lp.InteriorPoint)},
		{"stop", decisive, stop},
		{"quit", decisive, stop},
		{"exit", decisive, stop},
		{"end", decisive, stop},
	}
}

// model returns the imported model, turned in the chosen direction.
func (s *session) model(ctx context.Context) (*mip.Model, error) {
	if s.path == "" {
		return nil, usageErrorf("there is no model: name its file first, or after -import")
	}
	if s.loaded == nil {
		loaded, err := s.options.Load(ctx, s.path)
		if err != nil {
			return nil, err
		}
		s.loaded = loaded
		s.log.statistics(loaded)
	}
	m := *s.loaded
	switch s.direction {
	case "maximize":
		m.Sense = mip.Maximize
	case "minimize":
		m.Sense = mip.Minimize
	case "zero":
		m.Cost, m.Offset = make([]float64, m.NumCols()), 0
	}
	return &m, nil
}

func (s *session) export(path string) error {
	m, err := s.model(s.ctx)
	if err != nil {
		return err
	}
	format, err := miplib.FormatOf(path)
	if err != nil {
		format = miplib.FreeMPS
	}
	return miplib.WriteModel(s.ctx, path, m, miplib.WriteOptions{Format: format, Warn: func(warning error) { s.log.printf("%v", warning) }})
}
