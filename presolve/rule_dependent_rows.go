package presolve

import (
	"math"
	"slices"
)

// A side has cancelled if what is left is residueMargin times below the primal
// tolerance, since the removed row also takes on the violations of the others.
const residueMargin = 10

// Gaussian elimination runs over the equations. One that cancels to nothing is a
// combination of the others: it is removed if its side cancels too, and proves
// infeasibility if not. Equations of binaries alone stay out, because the search
// propagates them. Nothing needs undoing: a removed row is basic, with a dual of zero.
func dependentRowsRule() rule {
	return rule{
		name: "dependent-rows", summary: "removes equations that are combinations of others",
		sweep: removeDependentRows, class: exhaustive, effort: 100, waitsInLP: true, givesDuals: true,
	}
}

func removeDependentRows(p *problem) {
	equations := p.entangledEquations()
	if len(equations) < 2 || p.ended {
		return
	}
	g := newElimination(p, p.rows, p.cols, equations, p.rowLower)
	g.reach = p.reach
	g.run(p, func(k int32) { g.judge(p, k, equations) })
}

// entangledEquations returns the equations that are left once those with a column
// of their own, which cannot be dependent, are peeled off.
func (p *problem) entangledEquations() []int32 {
	count, in := make([]int32, p.numCols()), make([]bool, p.numRows())
	var equations, alone []int32
	for i := range p.numRows() {
		if p.isEquation(i) && !p.endsAfter(len(p.rows[i])) && slices.ContainsFunc(p.rows[i], func(e entry) bool { return !p.isBinary(e.index) }) {
			equations, in[i] = append(equations, i), true
			for _, e := range p.rows[i] {
				count[e.index]++
			}
		}
	}
	for j, n := range count {
		if n == 1 {
			alone = append(alone, int32(j))
		}
	}
	for k := 0; k < len(alone) && !p.endsAfter(16); k++ {
		for _, e := range p.cols[alone[k]] {
			if !in[e.index] {
				continue
			}
			in[e.index] = false
			for _, f := range p.rows[e.index] {
				if count[f.index]--; count[f.index] == 1 {
					alone = append(alone, f.index)
				}
			}
		}
	}
	return slices.DeleteFunc(equations, func(i int32) bool { return !in[i] })
}

// judge settles row k, which has cancelled to nothing.
func (g *elimination) judge(p *problem, k int32, equations []int32) {
	i, residue := equations[k], math.Abs(g.side[k])
	p.because(none, none)
	switch {
	case residue*largest(p.rows[i]) <= p.tol.Primal/residueMargin && g.drift[k]*largest(p.rows[i]) <= p.tol.Feasibility:
		p.removeRow(i)
	case residue > p.tol.Feasibility*g.weight[k]+roundOff*g.sideSize[k]+g.drift[k]:
		used := make([]bool, len(equations))
		used[k] = true
		rows := []int32{i}
		for _, h := range slices.Backward(g.history) {
			if used[h[0]] && !used[h[1]] {
				used[h[1]], rows = true, append(rows, equations[h[1]])
			}
		}
		p.infeasible(rows...)
	}
}
