package cbc

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/whittle/whittle/internal/seq"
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

// The words that the plan of a command line must know.
const (
	importWord, startWord, prioritiesWord, basisInWord = "import", "mips(tart)", "prio(rityIn)", "basisI(n)"
	exportWord, solutionWord, basisOutWord             = "export", "solu(tion)", "basisO(ut)"
	reverseWord                                        = "reverse"
)

// session is the state that the words of a command line act on.
type session struct {
	settings
	imported
	ctx     context.Context
	options Options
	log     logger
	// ahead holds the steps after the current one.
	ahead []step
}

// imported is the state that belongs to one model.
type imported struct {
	path     string
	loaded   *mip.Model // read from path when first needed
	reversed bool
	last     *outcome
	// basisFile waits to be read. basis is the one read, or that of the last solve, or nil.
	basisFile string
	basis     *mip.Basis
}

// Run carries out a command line of CBC's, given without the program's name.
// Limits and the end of ctx are statuses in the solution file, not errors.
func Run(ctx context.Context, args []string, options Options) error {
	s := &session{settings: defaults(), ctx: ctx, options: options, log: logger{options.Log, time.Now()}}
	s.log.banner(options.Version, args)
	steps, err := s.plan(args)
	if err != nil {
		return err
	}
	if err := options.CheckOutputs(files(steps)); err != nil {
		return err
	}
	for k, step := range steps {
		s.ahead = steps[k+1:]
		if err := step.run(s, step.value); err != nil {
			return err
		}
	}
	s.log.totalTime()
	return nil
}

func actionWords() []word {
	search := func(s *session, _ string) error { return s.solve(true, lp.Auto) }
	relax := func(method lp.Method) func(*session, string) error {
		return func(s *session, _ string) error { return s.solve(false, method) }
	}
	return []word{
		{importWord, file, (*session).importModel},
		{exportWord, file, (*session).export},
		{solutionWord, file, (*session).writeSolution},
		{basisInWord, file, func(s *session, path string) error { s.basisFile = path; return nil }},
		{basisOutWord, file, (*session).writeBasis},
		{"allS(lack)", action, func(s *session, _ string) error { s.basisFile, s.basis = "", nil; return nil }},
		{"max(imize)", action, func(s *session, _ string) error { s.direction = "maximize"; return nil }},
		{"min(imize)", action, func(s *session, _ string) error { s.direction = "minimize"; return nil }},
		{reverseWord, action, func(s *session, _ string) error { s.reversed = !s.reversed; return nil }},
		{"stat(istics)", action, (*session).statistics},
		{"solv(e)", solving, search},
		{"branch(AndCut)", solving, search},
		{"initialS(olve)", solving, relax(lp.Auto)},
		{"either(Simplex)", solving, relax(lp.Auto)},
		{"dualS(implex)", solving, relax(lp.Dual)},
		{"primalS(implex)", solving, relax(lp.Primal)},
		{"barr(ier)", solving, relax(lp.InteriorPoint)},
		{"stop", ending, nil},
		{"quit", ending, nil},
		{"exit", ending, nil},
		{"end", ending, nil},
	}
}

// importModel forgets what belonged to the model before. A basis that is named
// before the first model is kept for it, since Pyomo puts its options there.
func (s *session) importModel(path string) error {
	if s.path != "" {
		s.imported = imported{}
	}
	s.path = path
	return nil
}

// statistics reads the model, which prints them.
func (s *session) statistics(string) error {
	if s.path == "" {
		return nil
	}
	_, err := s.model(s.ctx)
	return err
}

// model returns the imported model, turned in the chosen direction.
func (s *session) model(ctx context.Context) (*mip.Model, error) {
	if s.loaded == nil {
		loaded, err := s.options.Load(ctx, s.path)
		if err != nil {
			return nil, err
		}
		s.loaded = loaded
		s.log.statistics(loaded)
	}
	m := *s.loaded
	if err := s.checkUnchanged(&m); err != nil {
		return nil, err
	}
	if s.reversed { // as in CBC, the constant keeps its sign
		m.Cost = seq.Map(m.Cost, func(cost float64) float64 { return 0 - cost })
	}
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
