package probing

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

const (
	// A continuous bound is worth keeping if it cuts off this share of the range.
	continuousGain = 0.05
	// A substitution's scale must lie between these, or it would spoil the rows that take it in.
	minScale, maxScale = 1e-3, 1e6
	// The context is looked at after so much work, or so many rows: about a millisecond.
	pollWork, pollRows = 1 << 17, 1 << 10
)

// prober tries binary columns one by one.
type prober struct {
	context context.Context
	model   *mip.Model
	domain  *domain.Trials
	shapes  []rowShape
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

// ranged is a column with its bounds on one branch.
type ranged struct {
	column       int32
	lower, upper float64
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
	p.notes = newNotebook(d, p.shapes, p.model)
	p.strengthener = newStrengthener(d, p.model, p.notes.firstRow)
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

func (p *prober) saveUpBranch() {
	d, stamp := p.domain, int32(len(p.result.Probed))
	p.upBranch = p.upBranch[:0]
	trail := d.Trail()
	for at := 1; at < len(trail); at++ {
		if k := trail[at].Col; p.seen[k] != stamp {
			p.seen[k] = stamp
			p.upBranch = append(p.upBranch, ranged{k, d.Lower[k], d.Upper[k]})
		}
	}
}

// compareBranches finds what holds both now, with column j at 0, and on the saved branch.
func (p *prober) compareBranches(j int32) {
	d := p.domain
	for _, up := range p.upBranch {
		k := up.column
		down := ranged{k, d.Lower[k], d.Upper[k]}
		if down.lower == d.RootLower[k] && down.upper == d.RootUpper[k] {
			continue
		}
		lower, upper := min(up.lower, down.lower), max(up.upper, down.upper)
		gain := 0.0
		if width := d.RootUpper[k] - d.RootLower[k]; !d.Integer[k] && !math.IsInf(width, 1) {
			gain = continuousGain * width
		}
		if lower > d.RootLower[k]+gain {
			p.common = append(p.common, domain.Bound{Col: k, Value: lower})
		}
		if upper < d.RootUpper[k]-gain {
			p.common = append(p.common, domain.Bound{Col: k, Upper: true, Value: upper})
		}
		if !p.replaced[k] {
			p.substitute(down, up, j)
		}
	}
}

// substitute replaces a column that both branches fix, at different values.
func (p *prober) substitute(down, up ranged, by int32) {
	atZero, first := p.point(down)
	atOne, second := p.point(up)
	if scale := math.Abs(atOne - atZero); first && second && scale >= minScale && scale <= maxScale {
		p.replaced[up.column] = true
		p.result.Substitutions = append(p.result.Substitutions, Substitution{up.column, by, atOne - atZero, atZero})
	}
}

// point returns the one value in a range, if that is known without padding.
func (p *prober) point(r ranged) (float64, bool) {
	if r.lower == r.upper && (r.lower == p.model.ColLower[r.column] || r.lower == p.model.ColUpper[r.column]) {
		return r.lower, true
	}
	lower, first := shortDecimal(r.lower)
	upper, second := shortDecimal(r.upper)
	return lower, first && second && lower == upper
}

func (p *prober) finish() *Result {
	r := p.result
	r.Lower, r.Upper = p.domain.Lower, p.domain.Upper
	for j := range r.Lower {
		given := ranged{lower: p.model.ColLower[j], upper: p.model.ColUpper[j]}
		if p.model.Integer[j] {
			continue
		}
		if r.Lower[j] != given.lower && r.Lower[j] != given.upper {
			r.Lower[j] = min(max(roundDown(r.Lower[j]), given.lower), given.upper)
		}
		if r.Upper[j] != given.upper && r.Upper[j] != given.lower {
			r.Upper[j] = max(min(roundUp(r.Upper[j]), given.upper), given.lower)
		}
	}
	r.Strengthenings = p.strengthener.found
	if p.context.Err() == nil { // sorting them takes long
		r.Cliques, r.Implications = p.notes.stillOpen()
	}
	return &r
}

func (p *prober) infeasibleRows() []int32 {
	first, listed := firstHalves(p.model), make([]bool, p.model.NumRows())
	var rows []int32
	for _, half := range append([]int{p.domain.FailedRow()}, p.refuting...) {
		after, _ := slices.BinarySearch(first, int32(half+1))
		if i := after - 1; half >= 0 && !listed[i] {
			listed[i], rows = true, append(rows, int32(i))
		}
	}
	return rows
}

// firstHalves returns, for each row of m and one past the last, its first one-sided row in a domain.
func firstHalves(m *mip.Model) []int32 {
	first := make([]int32, m.NumRows()+1)
	for i := range m.NumRows() {
		first[i+1] = first[i] + finiteSides(m, int32(i))
	}
	return first
}
