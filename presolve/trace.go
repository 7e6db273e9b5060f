package presolve

import (
	"context"
	"slices"

	"github.com/whittle/whittle/internal/trace"
)

// tracer cuts the trail into steps and shows each to the audit's hooks.
type tracer struct {
	p     *problem
	hooks *trace.Hooks
	rule  *rule
	// steps counts them all, and stepsBefore those before the present turn.
	steps, stepsBefore int
	// The latest step is the trail's remarks from first to end, and the verdict if there is one.
	first, end int
	decided    bool
}

// newTracer returns nil unless the problem's context has hooks.
func newTracer(p *problem) *tracer {
	hooks := trace.From(p.context)
	if hooks == nil || p.trail == nil {
		return nil
	}
	t := &tracer{p: p, hooks: hooks}
	p.atRest = t.closeStep
	return t
}

func (t *tracer) call(hook func(trace.Run)) {
	if hook != nil {
		hook(t)
	}
}

func (t *tracer) beginTurn(r *rule) {
	if t != nil {
		t.rule, t.stepsBefore = r, t.steps
		t.call(t.hooks.Begin)
	}
}

func (t *tracer) endTurn() {
	if t == nil {
		return
	}
	if t.closeStep(); t.steps > t.stepsBefore {
		t.call(t.hooks.End)
	}
}

func (t *tracer) closeStep() {
	end, decided := len(t.p.trail.remarks), t.p.status != Reduced
	if t.decided || end == t.end && !decided {
		return
	}
	t.first, t.end, t.decided = t.end, end, decided
	t.steps++
	t.call(t.hooks.Step)
}

func (t *tracer) Rule() (string, bool) { return t.rule.name, t.rule.cutsFeasible }

func (t *tracer) Steps() int { return t.steps }

func (t *tracer) Stage() *trace.Stage {
	p := t.p
	if p.status != Reduced {
		return &trace.Stage{Infeasible: p.status == Infeasible}
	}
	// Watching costs no counted work, or it would change what the rules do.
	saved := p.budget
	p.budget = budget{context: context.WithoutCancel(p.context)}
	view, _ := p.snapshot()
	p.addLogical(view)
	p.budget = saved
	record := *p.record
	p.closeRecord(&record, view)
	return &trace.Stage{Model: view.model, Implied: gather(p.implied, view.cols), Record: &record}
}

func (t *tracer) Edits() trace.Edits {
	p := t.p
	var texts []string
	var rows, cols []int32
	for _, r := range p.trail.remarks[t.first:t.end] {
		texts, rows, cols = append(texts, p.trail.tell(r)), append(rows, r.causeRow), append(cols, r.causeCol)
		if r.event.onRow() {
			rows = append(rows, r.subject)
		} else {
			cols = append(cols, r.subject)
		}
	}
	if t.decided {
		verdict := "the model is declared infeasible"
		if p.status == InfeasibleOrUnbounded {
			verdict += " or unbounded"
		}
		texts = append(texts, verdict+p.trail.cause(p.causeRow, p.causeCol))
		rows, cols = append(append(rows, p.causeRow), p.conflictRows...), append(cols, p.causeCol)
	}
	m := p.original
	return trace.Edits{Texts: texts, Rows: namesOf(rows, m.NumRows(), m.RowName), Columns: namesOf(cols, m.NumCols(), m.ColName)}
}

// namesOf names, once each, those of the indices that the original's n lines have.
func namesOf(indices []int32, n int, name func(int) string) (names []string) {
	slices.Sort(indices)
	for _, k := range slices.Compact(indices) {
		if k != none && int(k) < n {
			names = append(names, name(int(k)))
		}
	}
	return names
}
