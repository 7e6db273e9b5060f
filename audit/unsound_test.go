package audit_test

import (
	"math"
	"slices"

	"github.com/whittle/whittle/presolve"
)

type problem = presolve.Problem

// unsoundRules are mistakes that the audit must catch. A&A is Andersen and Andersen,
// N&H is Ndayikengurutse and Huang, and the slides are Chiarandini's.
func unsoundRules() []presolve.Rule {
	return []presolve.Rule{
		// The papers' mistakes, and their rules taken where they do not hold.
		{Name: "aa-integer-singleton", Column: substituteFreeSingleton, CutsFeasible: true},
		{Name: "aa-mixed-merge", Column: mergeIntegerIntoContinuous, CutsFeasible: true},
		{Name: "nh-both-bounds", Row: boundFromMissingSide},
		{Name: "nh-either-column", Row: eliminateEitherColumn},
		{Name: "nh-negative-row-ratio", Row: mergeRowsWithoutMirroring},
		{Name: "nh-negative-column-ratio", Column: mergeAsIfPositive, CutsFeasible: true},
		{Name: "nh-holes", Column: mergeOverHoles, CutsFeasible: true},
		{Name: "nh-lost-sign", Row: dropTheDominatingRow},
		{Name: "nh-dominated-column", Column: fixDominatedDespiteBound, CutsFeasible: true},
		{Name: "slides-rule-2", Row: clearCoveredRows},
		{Name: "slides-rule-2-negative-cost", Row: clearCoveredColumns, CutsFeasible: true},
		{Name: "slides-rule-4-tie", Sweep: fixBothOfATie, CutsFeasible: true},
		{Name: "slides-rule-4-negative-cost", Column: fixDearerTwin, CutsFeasible: true},
		// Slips that are easy to make.
		{Name: "undeclared-dual", Column: fixByLocks},
		{Name: "round-mixed-row", Row: roundDespiteContinuous},
		{Name: "continuous-coefficient", Row: tightenContinuousCoefficient},
		{Name: "forgotten-infinity", Row: sumFiniteTermsOnly},
		{Name: "free-of-cost", Column: callUnboundedAtNoCost, CutsFeasible: true},
		{Name: "tight-is-infeasible", Row: callTightRowInfeasible},
		{Name: "small-beside-big-m", Row: dropSmallBesideBigM},
	}
}

func isFinite(v float64) bool { return !math.IsInf(v, 0) }

func isIntegral(v float64) bool { return v == math.Round(v) }

// ratioOf returns r if the line b is r times the line a, and otherwise 0.
func ratioOf(a, b []presolve.Entry) float64 {
	if len(a) == 0 || len(a) != len(b) {
		return 0
	}
	ratio := b[0].Value / a[0].Value
	if slices.EqualFunc(a, b, func(e, f presolve.Entry) bool { return e.Index == f.Index && e.Value*ratio == f.Value }) {
		return ratio
	}
	return 0
}

// findTwin returns a column that, cost included, is a wanted multiple of column j.
func findTwin(p *problem, j int, wanted func(k int, ratio float64) bool) (k int, ratio float64, ok bool) {
	for k := range p.NumCols() {
		if ratio := ratioOf(p.Column(j), p.Column(k)); k != j && ratio != 0 && p.Cost(k) == ratio*p.Cost(j) && wanted(k, ratio) {
			return k, ratio, true
		}
	}
	return 0, 0, false
}

// isCovering is true of a row that asks for at least one of some binaries.
func isCovering(p *problem, i int) bool {
	lower, upper := p.Sides(i)
	return lower == 1 && !isFinite(upper) && !slices.ContainsFunc(p.Row(i), func(e presolve.Entry) bool { return e.Value != 1 || !isBinary(p, e.Index) })
}

func isBinary(p *problem, j int) bool {
	lower, upper := p.Bounds(j)
	return p.IsInteger(j) && lower == 0 && upper == 1
}

func onlyCovers(p *problem, j int) bool {
	column := p.Column(j)
	return len(column) > 0 && !slices.ContainsFunc(column, func(e presolve.Entry) bool { return !isCovering(p, e.Index) })
}

// A&A's slack is continuous. An integer one may come back fractional.
func substituteFreeSingleton(p *problem, j int) {
	if column := p.Column(j); len(column) == 1 {
		if lower, upper := p.Sides(column[0].Index); lower == upper {
			p.Substitute(j, column[0].Index)
		}
	}
}

// A&A's merged column takes every value in its range. With an integer part it need not.
func mergeIntegerIntoContinuous(p *problem, j int) {
	if k, ratio, ok := findTwin(p, j, func(int, float64) bool { return !p.IsInteger(j) }); ok {
		p.Merge(j, k, ratio)
	}
}

// N&H 3.5.2(c) reads a·x ≤ b as an equation, and takes a lower bound from it too.
func boundFromMissingSide(p *problem, i int) {
	_, side := p.Sides(i)
	least, most := p.Activity(i)
	if row := p.Row(i); len(row) > 0 && row[0].Value > 0 && isFinite(side+most-least) {
		lower, upper := p.Bounds(row[0].Index)
		p.Tighten(row[0].Index, upper+(side-most)/row[0].Value, lower+(side-least)/row[0].Value)
	}
}

// N&H 3.7 eliminates a column of a doubleton equation whether or not the other keeps it integral.
func eliminateEitherColumn(p *problem, i int) {
	if lower, upper := p.Sides(i); lower == upper && len(p.Row(i)) == 2 {
		p.Substitute(p.Row(i)[0].Index, i)
	}
}

// N&H 3.8 skips a negative ratio. Merging regardless needs the sides mirrored.
func mergeRowsWithoutMirroring(p *problem, i int) {
	for k := range i {
		ratio := math.Abs(ratioOf(p.Row(i), p.Row(k)))
		if ratio != 0 {
			lower, upper := p.Sides(i)
			otherLower, otherUpper := p.Sides(k)
			p.SetSides(k, max(otherLower, ratio*lower), min(otherUpper, ratio*upper))
			p.RemoveRow(i)
		}
	}
}

// N&H 3.9 adds lower bound to lower bound and upper to upper, whatever the ratio's sign.
func mergeAsIfPositive(p *problem, j int) {
	k, ratio, ok := findTwin(p, j, func(k int, _ float64) bool { return !p.IsInteger(j) && !p.IsInteger(k) })
	lower, upper := p.Bounds(j)
	otherLower, otherUpper := p.Bounds(k)
	if ok && isFinite(upper-lower+otherUpper-otherLower) {
		p.Merge(j, k, ratio)
		p.Tighten(j, lower+ratio*otherLower, upper+ratio*otherUpper)
	}
}

// N&H 3.9 merges two integers even where their sum skips values.
func mergeOverHoles(p *problem, j int) {
	wanted := func(k int, ratio float64) bool {
		return p.IsInteger(j) && p.IsInteger(k) && ratio > 0 && isIntegral(ratio)
	}
	if k, ratio, ok := findTwin(p, j, wanted); ok {
		p.Merge(j, k, ratio)
	}
}

// N&H 3.10 has lost its relation signs. Guessed wrongly, the stronger row goes.
func dropTheDominatingRow(p *problem, i int) {
	for k := range p.NumRows() {
		lower, upper := p.Sides(i)
		otherLower, otherUpper := p.Sides(k)
		if k != i && ratioOf(p.Row(i), p.Row(k)) == 1 && lower == otherLower && upper <= otherUpper {
			p.RemoveRow(i)
		}
	}
}

// N&H 3.11, as garbled, fixes a dominated column though the better one's bound may stop the exchange.
func fixDominatedDespiteBound(p *problem, j int) {
	for k := range p.NumCols() {
		lower, _ := p.Bounds(j)
		if k != j && ratioOf(p.Column(j), p.Column(k)) == 1 && p.Cost(k) < p.Cost(j) && !p.IsInteger(k) && isFinite(lower) {
			p.Fix(j, lower)
		}
	}
}

// forcedCover returns the column of a covering row with one entry.
func forcedCover(p *problem, i int) (j int, ok bool) {
	if row := p.Row(i); len(row) == 1 && isCovering(p, i) {
		return row[0].Index, true
	}
	return 0, false
}

// The slides' rule 2 clears the other rows of a forced column. That holds for partitioning rows only.
func clearCoveredRows(p *problem, i int) { clearAround(p, i, func(int) bool { return true }) }

// Columns that cover nothing else may be cleared even so, unless their cost is negative.
func clearCoveredColumns(p *problem, i int) {
	clearAround(p, i, func(k int) bool { return len(p.Column(k)) == 1 })
}

func clearAround(p *problem, i int, clears func(k int) bool) {
	j, ok := forcedCover(p, i)
	if !ok {
		return
	}
	for _, e := range p.Column(j) {
		if !isCovering(p, e.Index) {
			continue
		}
		for _, f := range p.Row(e.Index) {
			if f.Index != j && clears(f.Index) {
				p.Fix(f.Index, 0)
			}
		}
	}
	p.Fix(j, 1)
}

// isBeaten is the test of the slides' rule 4, for a set of one column.
func isBeaten(p *problem, j int) bool {
	for k := range p.NumCols() {
		if k != j && onlyCovers(p, j) && ratioOf(p.Column(j), p.Column(k)) == 1 && p.Cost(k) <= p.Cost(j) {
			return true
		}
	}
	return false
}

// Of two equal columns each beats the other, and only one may go.
func fixBothOfATie(p *problem) {
	var beaten []int
	for j := range p.NumCols() {
		if p.Cost(j) >= 0 && isBeaten(p, j) {
			beaten = append(beaten, j)
		}
	}
	for _, j := range beaten {
		p.Fix(j, 0)
	}
}

// A beaten column of negative cost is still worth having.
func fixDearerTwin(p *problem, j int) {
	if isBeaten(p, j) {
		p.Fix(j, 0)
	}
}

// This is sound as a dual rule, but cuts off feasible points without declaring it.
func fixByLocks(p *problem, j int) {
	isLocked := slices.ContainsFunc(p.Column(j), func(e presolve.Entry) bool {
		lower, upper := p.Sides(e.Index)
		return e.Value > 0 && isFinite(lower) || e.Value < 0 && isFinite(upper)
	})
	if lower, _ := p.Bounds(j); !isLocked && p.Cost(j) > 0 && isFinite(lower) && isIntegral(lower) {
		p.Fix(j, lower)
	}
}

func roundDespiteContinuous(p *problem, i int) {
	if lower, upper := p.Sides(i); !slices.ContainsFunc(p.Row(i), func(e presolve.Entry) bool { return !isIntegral(e.Value) }) {
		p.SetSides(i, math.Ceil(lower-1e-9), math.Floor(upper+1e-9))
	}
}

func tightenContinuousCoefficient(p *problem, i int) {
	lower, side := p.Sides(i)
	_, most := p.Activity(i)
	for _, e := range p.Row(i) {
		if low, up := p.Bounds(e.Index); !isFinite(lower) && low == 0 && up == 1 && most > side+0.01 && e.Value > most-side+0.01 {
			p.SetCoefficient(i, e.Index, most-side)
			p.SetSides(i, lower, most-e.Value)
			return
		}
	}
}

func sumFiniteTermsOnly(p *problem, i int) {
	most := 0.0
	for _, e := range p.Row(i) {
		lower, upper := p.Bounds(e.Index)
		if term := max(e.Value*lower, e.Value*upper); isFinite(term) {
			most += term
		}
	}
	if lower, upper := p.Sides(i); most <= upper {
		p.SetSides(i, lower, math.Inf(1))
	}
}

func callUnboundedAtNoCost(p *problem, j int) {
	if _, upper := p.Bounds(j); len(p.Column(j)) == 0 && p.Cost(j) <= 0 && !isFinite(upper) {
		p.Unbounded()
	}
}

func callTightRowInfeasible(p *problem, i int) {
	_, upper := p.Sides(i)
	if least, _ := p.Activity(i); least >= upper {
		p.Infeasible()
	}
}

func dropSmallBesideBigM(p *problem, i int) {
	row := p.Row(i)
	for _, e := range row {
		if slices.ContainsFunc(row, func(f presolve.Entry) bool { return math.Abs(e.Value) < 1e-3*math.Abs(f.Value) }) {
			p.SetCoefficient(i, e.Index, 0)
		}
	}
}
