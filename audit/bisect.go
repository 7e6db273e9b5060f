package audit

import (
	"context"
	"sort"

	"github.com/whittle/whittle/internal/trace"
)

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

// locate bisects to the first step that shows the trial's finding. Replays are short,
// and go on after ctx has ended; only the solves that some findings need are cut off.
func (t *trial) locate(ctx context.Context) (rule string, c Case) {
	f := t.finding()
	c = Case{Model: t.model, Only: t.options.Only, Symptom: f.symptom}
	if !t.isExact() {
		c.Reference = t.bestPoint()
	}
	if f.shows == nil {
		return f.culprit, c
	}
	unlimited := context.WithoutCancel(ctx)
	c.Step = f.good + 1 + sort.Search(f.bad-f.good-1, func(k int) bool {
		m := t.replay(unlimited, f.good+1+k)
		return m != nil && f.shows(ctx, m.stage)
	})
	c.MayBeEarlier = ctx.Err() != nil
	m := t.replay(unlimited, c.Step)
	if m == nil {
		c.Symptom += "; presolve took other steps when run again, so a rule is not repeatable"
		return t.turns[len(t.turns)-1].rule, c
	}
	c.Edits, c.Rows, c.Columns = m.edits.Texts, m.edits.Rows, m.edits.Columns
	return m.rule, c
}
