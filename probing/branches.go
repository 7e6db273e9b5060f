package probing

import (
	"math"

	"github.com/whittle/whittle/internal/domain"
)

const (
	// A continuous bound is worth keeping if it cuts off this share of the range.
	continuousGain = 0.05
	// A substitution's scale must lie between these, or it would spoil the rows that take it in.
	minScale, maxScale = 1e-3, 1e6
)

// ranged is a column with its bounds on one branch.
type ranged struct {
	column       int32
	lower, upper float64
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
	lower, first := shortDecimal(r.lower, p.weights[r.column])
	upper, second := shortDecimal(r.upper, p.weights[r.column])
	return lower, first && second && lower == upper
}
