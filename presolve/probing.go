package presolve

import (
	"math"

	"github.com/whittle/whittle/probing"
)

const (
	// laterProbingEffort is for the runs after the first, whose candidates promise less.
	laterProbingEffort = 0.5
	quickProbingEffort = 0.1
)

// Each binary is tried at 0 and at 1: see package probing. The fixings, bounds,
// substitutions and strengthened coefficients are applied, and the cliques and
// implications are kept for clique-merging and for the search. Every integer point
// survives. Only fixings and substitutions need undoing.
func probingRule() rule {
	var probed []bool
	return rule{
		name: "probing", summary: "tries both values of each binary for fixings, bounds, substitutions and implications",
		sweep: func(p *problem) {
			effort := laterProbingEffort
			if probed == nil {
				probed, effort = make([]bool, p.numCols()), 1
			}
			if p.quick {
				effort *= quickProbingEffort
			}
			p.probe(probed, effort)
		},
		class: exhaustive, needsIntegers: true,
	}
}

func (p *problem) probe(probed []bool, effort float64) {
	if !p.reopenProbes(probed) {
		return
	}
	v := p.snapshot()
	for k, j := range v.cols {
		v.model.Integer[k] = p.isIntegral(j)
	}
	found, err := probing.Run(p.context, v.model, probing.Options{Effort: effort, Skip: gather(probed, v.cols), Tolerances: p.tol})
	if err != nil {
		return // a number has grown past what a model may hold, so there is nothing to learn
	}
	if found.Infeasible {
		p.infeasible(gather(v.rows, found.InfeasibleRows)...)
		return
	}
	for _, k := range found.Probed {
		probed[v.cols[k]] = true
	}
	p.applyProbedBounds(v, found)
	for _, s := range found.Strengthenings {
		i, j := v.rows[s.Row], v.cols[s.Column]
		if h, _ := p.onlyHalf(i); p.status == Reduced {
			p.because(i, j)
			p.setCoefficient(i, j, s.Coef)
			p.setOnlySide(h, h.sign*s.Side)
		}
	}
	for _, s := range found.Substitutions {
		p.applyEquivalence(v.cols[s.Column], s.Scale, v.cols[s.By], s.Shift)
	}
	p.learn(v, found)
}

// reopenProbes forgets the probes of columns in changed rows, and says whether any column is left to probe.
func (p *problem) reopenProbes(probed []bool) bool {
	open := false
	for j := range p.numCols() {
		if p.colGone[j] || !p.isZeroOne(j) {
			continue
		}
		for k := 0; probed[j] && k < len(p.cols[j]); k++ {
			if i := p.cols[j][k].index; p.rowChanged(i) {
				probed[j] = false
			}
		}
		open = open || !probed[j]
	}
	return open
}

func (p *problem) applyProbedBounds(v view, found *probing.Result) {
	for k, j := range v.cols {
		bounds := interval{found.Lower[k], found.Upper[k]}
		if bounds == p.colBounds(j) {
			continue
		}
		p.because(none, j)
		if p.isIntegral(j) || bounds.isPoint() {
			p.tightenLower(j, bounds.lower)
			p.tightenUpper(j, bounds.upper)
			continue
		}
		if p.worthTightening(j, p.colBounds(j), bounds.lower) {
			p.deriveBound(j, false, bounds.lower)
		}
		if p.worthTightening(j, p.colBounds(j).times(-1), -bounds.upper) {
			p.deriveBound(j, true, bounds.upper)
		}
	}
}

// applyEquivalence uses x = scale·y + shift. An integer column must not be
// replaced by an implied integer, which stays continuous.
func (p *problem) applyEquivalence(x int32, scale float64, y int32, shift float64) {
	p.because(none, y)
	switch {
	case !p.integer[x] || p.integer[y]:
		p.substitute(x, scale, y, shift)
	case math.Abs(scale) == 1:
		p.substitute(y, scale, x, -scale*shift)
	}
}
