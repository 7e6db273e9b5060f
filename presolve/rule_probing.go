package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/probing"
)

const (
	// laterProbingEffort is for the runs after the first, whose candidates promise less.
	laterProbingEffort = 0.5
	// quickProbingEffort is for the one run that a quick presolve makes.
	quickProbingEffort = 0.1
	// thoroughProbingEffort costs about what a root's first round of cuts does.
	thoroughProbingEffort = 15
	// Setting up a run costs several passes over the matrix, so another waits until
	// the problem has shrunk by this share.
	reprobeShare, reprobeShareAfterSuccess = 0.3, 0.02
)

// Each binary is tried at 0 and at 1: see package probing. The fixings, bounds,
// substitutions and strengthened coefficients are applied, and the cliques and
// implications are kept for clique-merging and for the search. Every integer point
// survives. Only fixings and substitutions need undoing.
func probingRule() rule {
	var runs probingRuns
	return rule{
		name: "probing", summary: "tries both values of each binary for fixings, bounds, substitutions and implications",
		sweep: runs.sweep, class: exhaustive, paysInPassing: true, needsIntegers: true,
	}
}

// probingRuns remembers the earlier runs.
type probingRuns struct {
	// settled marks the columns that were tried or that tighten nothing, until a row of theirs changes.
	settled []bool
	size    int  // of the problem when the last run began
	found   bool // whether that run removed a column
}

func (r *probingRuns) sweep(p *problem) {
	effort := laterProbingEffort
	if r.settled == nil {
		r.settled, effort = slices.Repeat([]bool{true}, int(p.numCols())), 1
	}
	switch {
	case p.quick:
		effort *= quickProbingEffort
	case p.thorough:
		effort *= thoroughProbingEffort * p.effort
	default:
		effort *= p.effort
	}
	for i := range p.numRows() {
		if p.endsAfter(len(p.rows[i])) {
			return
		}
		if len(p.rows[i]) > 1 && p.rowChanged(i) {
			r.reopen(p, i)
		}
	}
	share := reprobeShare
	if r.found {
		share = reprobeShareAfterSuccess
	}
	if r.size > 0 && (p.quick || float64(r.size-p.size()) < share/p.effort*float64(r.size)) {
		return
	}
	for j, settled := range r.settled {
		if !settled && !p.colGone[j] && p.isZeroOne(int32(j)) {
			r.size = p.size()
			r.found = p.probe(r.settled, effort)
			return
		}
	}
}

// reopen unsettles the binaries of row i that, at one of their values, may tighten another column.
func (r *probingRuns) reopen(p *problem, i int32) {
	widest := 0.0
	for _, e := range p.rows[i] {
		if width := math.Abs(e.value) * (p.upper[e.index] - p.lower[e.index]); width > widest {
			widest = width
		}
	}
	span := p.activityRange(i)
	slack := min(p.rowUpper[i]-span.lower, span.upper-p.rowLower[i])
	for _, e := range p.rows[i] {
		if !(slack-math.Abs(e.value) >= widest) {
			r.settled[e.index] = false
		}
	}
}

// probe runs package probing on the unsettled columns, and says whether that fixed or replaced a column.
func (p *problem) probe(settled []bool, effort float64) bool {
	v, ok := p.snapshot()
	if !ok {
		return false
	}
	for k, j := range v.cols {
		v.model.Integer[k] = p.isIntegral(j)
	}
	var found *probing.Result
	ctx, options := p.context, probing.Options{Effort: effort, Skip: gather(settled, v.cols), Tolerances: p.tol, Threads: p.threads}
	options.WorkLimit = work.Left(p.maxTicks/ticksPerProbed, p.ticks()/ticksPerProbed)
	// Run fails if a number has grown past what a model may hold. There is then nothing to learn.
	if !p.apart(func() { found, _ = probing.Run(ctx, v.model, options) }) || found == nil {
		return false
	}
	p.probed += int(found.Work)
	if found.Infeasible {
		p.infeasible(gather(v.rows, found.InfeasibleRows)...)
		return false
	}
	if p.poll(); p.abandons(0) {
		return false
	}
	for _, k := range found.Probed {
		settled[v.cols[k]] = true
	}
	fixed := p.applyProbedBounds(v, found)
	for _, s := range found.Strengthenings {
		i, j := v.rows[s.Row], v.cols[s.Column]
		if h, _ := p.onlyHalf(i); p.status == Reduced && !p.abandons(len(p.cols[j])) {
			p.because(i, j)
			p.setCoefficient(i, j, s.Coef)
			p.setOnlySide(h, h.sign*s.Side)
		}
	}
	for _, s := range found.Substitutions {
		if p.abandons(1) {
			return true
		}
		p.applyEquivalence(v.cols[s.Column], s.Scale, v.cols[s.By], s.Shift)
	}
	p.learn(v, found)
	return fixed || len(found.Substitutions) > 0
}

func (p *problem) applyProbedBounds(v view, found *probing.Result) (fixed bool) {
	for k, j := range v.cols {
		bounds := interval{found.Lower[k], found.Upper[k]}
		if bounds == p.colBounds(j) || p.abandons(1) {
			continue
		}
		p.because(none, j)
		fixed = fixed || bounds.isPoint()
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
	return fixed
}

// applyEquivalence uses x = scale·y + shift. An integer column must not be
// replaced by an implied integer, which stays continuous.
func (p *problem) applyEquivalence(x int32, scale float64, y int32, shift float64) {
	p.because(none, y)
	switch {
	case !p.isLogical(x) && (!p.integer[x] || p.integer[y]):
		p.substitute(x, scale, y, shift)
	case math.Abs(scale) == 1 && (p.integer[x] || !p.integer[y]):
		p.substitute(y, scale, x, -scale*shift)
	}
}
