package probing

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

const (
	// pointWidth is the relative width of a range that is one point but for round-off.
	pointWidth = 1e-10
	// A multiple of 1/plainScale is a short decimal. No number moves by more than maxPadding to become one.
	plainScale, maxPadding = 1e4, 1e-8
	// A continuous bound is worth keeping if it cuts off this share of the range.
	continuousGain = 0.05
	// A substitution's scale must lie between these, or it would spoil the rows that take it in.
	minScale, maxScale = 1e-3, 1e6
)

// prober tries binary columns one by one.
type prober struct {
	model  *mip.Model
	domain *domain.Domain
	shapes []rowShape
	result Result

	replaced []bool   // by a substitution
	seen     []int32  // for each column, the probe that last listed it in upBranch
	upBranch []ranged // the columns that moved with the probed one at 1
	common   []domain.Bound

	notes        notebook
	strengthener strengthener
}

// ranged is a column with its bounds on one branch.
type ranged struct {
	column       int32
	lower, upper float64
}

func newProber(m *mip.Model, tolerance float64) *prober {
	return &prober{
		model:    m,
		domain:   domain.New(m, m.Integer, tolerance),
		replaced: make([]bool, m.NumCols()),
		seen:     make([]int32, m.NumCols()),
	}
}

// run probes until the budget is spent, and reports whether the model still stands.
func (p *prober) run(ctx context.Context, skip []bool, budget budget) bool {
	d := p.domain
	if !d.Propagate() {
		return false
	}
	p.shapes = make([]rowShape, d.NumRows())
	for i := range p.shapes {
		p.shapes[i] = shapeOf(d, i)
	}
	p.notes = newNotebook(d, p.shapes, p.model)
	p.strengthener = newStrengthener(d, p.model)
	d.Work = 0
	for _, j := range p.candidates(skip) {
		if budget.spent(d.Work) || ctx.Err() != nil {
			break
		}
		if d.Fixed(j) || p.replaced[j] {
			continue
		}
		p.result.Probed = append(p.result.Probed, j)
		removals, tightenings := p.probe(j)
		if d.Failed() {
			return false
		}
		budget.reward(d.Work, removals, tightenings)
	}
	return true
}

// probe tries both values of column j, and counts what that finds.
func (p *prober) probe(j int32) (removals, tightenings int) {
	d := p.domain
	substitutions, strengthenings := len(p.result.Substitutions), len(p.strengthener.found)
	p.common = p.common[:0]
	up, down := clique.Of(j, true), clique.Of(j, false)
	if p.assume(up) {
		p.saveUpBranch()
		d.Backtrack(0)
		if p.assume(down) {
			p.compareBranches(j)
		}
	}
	d.Backtrack(0)
	d.TakeTouched()
	for _, b := range p.common {
		d.Tighten(b)
	}
	d.Propagate()
	for _, k := range d.TakeTouched() {
		if d.Fixed(k) {
			removals++
		} else {
			tightenings++
		}
	}
	return removals + len(p.result.Substitutions) - substitutions, tightenings + len(p.strengthener.found) - strengthenings
}

// assume propagates a literal and notes what follows. If it fails, its opposite holds always.
func (p *prober) assume(l clique.Literal) bool {
	d := p.domain
	d.Decide(boundOf(l))
	if !d.Propagate() {
		p.common = append(p.common, boundOf(l.Not()))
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
		if up.isPoint() && down.isPoint() && !p.replaced[k] {
			p.substitute(k, j, down.point(), up.point())
		}
	}
}

func (p *prober) substitute(k, by int32, atZero, atOne float64) {
	if scale := math.Abs(atOne - atZero); scale >= minScale && scale <= maxScale {
		p.replaced[k] = true
		p.result.Substitutions = append(p.result.Substitutions, Substitution{k, by, atOne - atZero, atZero})
	}
}

func (r ranged) isPoint() bool {
	return r.upper-r.lower <= pointWidth*max(1, min(math.Abs(r.lower), math.Abs(r.upper)))
}

func (r ranged) point() float64 { return plain((r.lower + r.upper) / 2) }

// plain strips from a short decimal the padding that propagation adds against round-off.
func plain(value float64) float64 {
	short := math.Round(value*plainScale) / plainScale
	if math.Abs(short-value) <= min(pointWidth*max(1, math.Abs(value)), maxPadding) {
		return short
	}
	return value
}

func (p *prober) finish() *Result {
	r := p.result
	r.Lower, r.Upper = p.domain.Lower, p.domain.Upper
	for j := range r.Lower {
		if r.Lower[j] != p.model.ColLower[j] {
			r.Lower[j] = min(plain(r.Lower[j]), r.Upper[j])
		}
		if r.Upper[j] != p.model.ColUpper[j] {
			r.Upper[j] = max(plain(r.Upper[j]), r.Lower[j])
		}
	}
	r.Strengthenings = p.strengthener.found
	r.Cliques, r.Implications = p.notes.stillOpen()
	return &r
}
