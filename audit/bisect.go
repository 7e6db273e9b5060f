package audit

import (
	"context"
	"sort"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/trace"
)

const (
	// prefixShare is the share of the time left that one solve of the bisection may take.
	prefixShare = 0.05
	// Once a fault is known, a search for an earlier or a smaller one is brief. Missing one costs
	// only clarity, and a large model may take hours to solve. The work is about a second's.
	briefNodes, briefWork = 100, 1
	// gallop is the growth of the strides that look for an earlier fault.
	gallop = 4
)

func brief(options bnb.Options) bnb.Options {
	options.NodeLimit, options.WorkLimit = briefNodes, briefWork
	return options
}

// moment is presolve just after a step.
type moment struct {
	rule  string
	edits trace.Edits
	stage *trace.Stage
}

// replay presolves again up to a step, which presolve's counted work makes repeatable.
// It returns nil if ctx ends first.
func (t *trial) replay(ctx context.Context, step int) (m *moment) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	t.presolve(ctx, trace.Hooks{Step: func(run trace.Run) {
		if run.Steps() == step && ctx.Err() == nil {
			rule, _ := run.Rule()
			m = &moment{rule, run.Edits(), run.Stage()}
			stop()
		}
	}})
	return m
}

// locate finds the first bad step of a failed trial.
func (t *trial) locate(ctx context.Context) (rule string, c Case) {
	rule, c = t.blame(ctx)
	// That is the step behind this finding. An earlier one may have a fault of its own.
	t.earlier = t.findingAfter(ctx, c.Step-1)
	if t.earlier == nil {
		return rule, c
	}
	// Each look costs a solve. The first bad step is most often among the blamed rule's first, so gallop from there.
	good, bad := 0, c.Step-1
	for guess, stride := t.stepsBefore(rule), 1; bad-good > 1; guess, stride = guess+stride, min(gallop*stride, c.Step) {
		step := (good + bad) / 2
		if good < guess && guess < bad {
			step = guess
		}
		if found := t.findingAfter(ctx, step); found != nil {
			t.earlier, bad = found, step
		} else {
			good = step
		}
	}
	return t.blame(ctx)
}

// stepsBefore counts the steps that were taken before a rule's first.
func (t *trial) stepsBefore(rule string) (steps int) {
	for _, turn := range t.turns {
		if turn.rule == rule {
			break
		}
		steps += turn.steps
	}
	return steps
}

// blame finds the step behind the trial's finding.
func (t *trial) blame(ctx context.Context) (rule string, c Case) {
	f := t.finding()
	c = Case{Model: t.model, Only: t.options.Only, Reference: t.reference, Symptom: f.symptom}
	if f.shows == nil {
		return f.culprit, c
	}
	c.Step = t.bisect(ctx, f)
	c.MayBeEarlier = ctx.Err() != nil
	m := t.replay(context.WithoutCancel(ctx), c.Step)
	if m == nil {
		c.Symptom += "; presolve took other steps when run again, so a rule is not repeatable"
		return t.turns[len(t.turns)-1].rule, c
	}
	c.Edits, c.Rows, c.Columns = m.edits.Texts, m.edits.Rows, m.edits.Columns
	return m.rule, c
}

// bisect returns the first step after which a finding shows. Replays are short, and go
// on after ctx has ended; only the solves that some findings need are cut off.
func (t *trial) bisect(ctx context.Context, f *finding) int {
	return f.good + 1 + sort.Search(f.bad-f.good-1, func(k int) bool {
		m := t.replay(context.WithoutCancel(ctx), f.good+1+k)
		return m != nil && f.shows(ctx, m.stage)
	})
}

// findingAfter solves the problem as it is after a step, and returns what is wrong with it, if anything.
func (t *trial) findingAfter(ctx context.Context, step int) *finding {
	if step <= 0 {
		return nil
	}
	m := t.replay(ctx, step)
	if m == nil {
		return nil
	}
	s := *t.subject
	if large, ok := s.solver.(searcher); ok {
		s.solver = searcher{brief(large.options)}
	}
	prefix := &trial{subject: &s, options: t.options, last: m.stage, steps: step}
	within(ctx, prefixShare, prefix.compare)
	if f := prefix.finding(); f != nil && f.shows != nil {
		return f
	}
	return nil
}
