package probing

import (
	"context"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

// The context is looked at after so much work, or so many rows: about a millisecond.
const pollWork, pollRows = 1 << 17, 1 << 10

// prober tries binary columns one by one.
type prober struct {
	context context.Context
	model   *mip.Model
	domain  *domain.Trials
	shapes  []rowShape
	weights []float64 // see columnWeights
	result  Result

	replaced []bool   // by a substitution
	seen     []int32  // for each column, the probe that last listed it in upBranch
	upBranch []ranged // the columns that moved with the probed one at 1
	common   []domain.Bound
	refuting []int // the one-sided rows that made the last probe fail

	notes        notebook
	strengthener strengthener
	ahead        lookahead
}

// newProber propagates the bounds given. It returns nil if ctx ends while it loads the model.
func newProber(ctx context.Context, m *mip.Model, options Options) *prober {
	d := domain.NewWatching(ctx, m, m.Integer, options.Tolerances.OrDefaults().Feasibility)
	if d == nil {
		return nil
	}
	propagate(ctx, d)
	d.TakeTouched()
	return &prober{
		context:  ctx,
		model:    m,
		domain:   domain.NewTrials(d),
		weights:  columnWeights(m),
		ahead:    lookahead{threads: options.Threads},
		replaced: make([]bool, m.NumCols()),
		seen:     make([]int32, m.NumCols()),
	}
}

// run probes until the budget is spent, and reports whether the model still stands.
func (p *prober) run(skip []bool, budget budget) bool {
	d := p.domain.Domain
	if d.Failed() {
		return false
	}
	p.shapes = make([]rowShape, d.NumRows())
	for i := range p.shapes {
		if p.endsAt(i) {
			return true
		}
		p.shapes[i] = shapeOf(d, i)
	}
	p.notes = newNotebook(d, p.shapes, p.model, p.weights)
	p.strengthener = newStrengthener(d, p.model, p.notes.firstHalf)
	d.Work = 0
	agenda := newAgenda(p.candidates(skip))
	for j, ok := agenda.next(); ok; j, ok = agenda.next() {
		if budget.spent(d.Work) || p.context.Err() != nil {
			break
		}
		if d.Fixed(j) || p.replaced[j] {
			continue
		}
		p.result.Probed = append(p.result.Probed, j)
		removals, tightenings := p.probe(j, p.forecast(j, &agenda, budget.left(d.Work)))
		if d.Failed() {
			return false
		}
		agenda.report(removals+tightenings > 0)
		budget.reward(d.Work, removals, tightenings)
	}
	return true
}

// propagate reports whether the domain still stands. If the context ends it leaves
// deductions unmade, and those made are no less true.
func propagate(ctx context.Context, d *domain.Domain) bool {
	for {
		limit := d.Work + pollWork
		if !d.PropagateUntil(limit) || d.Work < limit || ctx.Err() != nil {
			return !d.Failed()
		}
	}
}

// impose tightens bounds at depth 0, and returns the columns that moved.
func impose(ctx context.Context, d *domain.Trials, bounds []domain.Bound) []int32 {
	for _, b := range bounds {
		d.Tighten(b)
	}
	propagate(ctx, d.Domain)
	return d.Rest()
}

// endsAt looks at the context now and then in a loop over the rows.
func (p *prober) endsAt(row int) bool { return row%pollRows == pollRows-1 && p.context.Err() != nil }

// probe tries both values of column j, and counts what that finds. The forecast may be nil.
func (p *prober) probe(j int32, f *forecast) (removals, tightenings int) {
	d := p.domain
	substitutions, strengthenings := len(p.result.Substitutions), len(p.strengthener.found)
	p.common, p.refuting = p.common[:0], p.refuting[:0]
	up, down := clique.Of(j, true), clique.Of(j, false)
	if p.assume(up, f) {
		p.saveUpBranch()
		d.Undo()
		if p.assume(down, f) {
			p.compareBranches(j)
		}
	}
	d.Undo()
	if len(p.common) > 0 {
		for _, k := range impose(p.context, d, p.common) {
			if d.Fixed(k) {
				removals++
			} else {
				tightenings++
			}
		}
		p.ahead.invalidate(p.common, d.Work)
	}
	return removals + len(p.result.Substitutions) - substitutions, tightenings + len(p.strengthener.found) - strengthenings
}

// assume propagates a literal and notes what follows. If it fails, its opposite holds always.
func (p *prober) assume(l clique.Literal, f *forecast) bool {
	d := p.domain
	switch {
	case f == nil:
		d.Decide(boundOf(l))
		propagate(p.context, d.Domain)
	case l.One():
		d.Replay(&f.up)
	default:
		d.Replay(&f.down)
	}
	if d.Failed() {
		p.common = append(p.common, boundOf(l.Not()))
		p.refuting = append(p.refuting, d.FailedRow())
		trail := d.Trail()
		for at := range trail {
			p.refuting = append(p.refuting, trail[at].Row())
		}
		return false
	}
	if len(d.Trail()) > 1 {
		p.notes.record(l)
		p.strengthener.try(l)
	}
	return true
}

func boundOf(l clique.Literal) domain.Bound {
	if l.One() {
		return domain.Bound{Col: l.Col(), Value: 1}
	}
	return domain.Bound{Col: l.Col(), Upper: true}
}
