package audit

import (
	"cmp"
	"context"
	"sort"

	"github.com/whittle/whittle/internal/trace"
)

// prefixShare is the share of the time left that one solve of the bisection may take.
const prefixShare = 0.05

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
	f := t.finding()
	c = Case{Model: t.model, Only: t.options.Only, Reference: t.reference, Symptom: f.symptom}
	if f.shows == nil {
		return f.culprit, c
	}
	c.Step = t.bisect(ctx, f)
	c.MayBeEarlier = ctx.Err() != nil
	// That is the step behind this finding. An earlier one may have a fault of its own.
	if earliest := t.findingAfter(ctx, c.Step-1); earliest != nil {
		sort.Search(c.Step-2, func(k int) bool {
			found := t.findingAfter(ctx, k+1)
			earliest = cmp.Or(found, earliest)
			return found != nil
		})
		c.Step, c.Symptom, c.MayBeEarlier = t.bisect(ctx, earliest), earliest.symptom, ctx.Err() != nil
	}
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
	if step == 0 {
		return nil
	}
	m := t.replay(ctx, step)
	if m == nil {
		return nil
	}
	prefix := &trial{subject: t.subject, options: t.options, last: m.stage, steps: step}
	within(ctx, prefixShare, prefix.compare)
	if f := prefix.finding(); f != nil && f.shows != nil {
		return f
	}
	return nil
}
