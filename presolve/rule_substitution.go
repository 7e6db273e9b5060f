package presolve

import (
	"cmp"
	"math"
)

const (
	// A pivot must be this share of the largest entry in its row or in its column,
	// and leastPivotShare of that in both.
	goodPivotShare  = 1e-2
	leastPivotShare = 1e-4
	// allowedFill is the growth in nonzeros that a removed row and column are worth.
	allowedFill = 2
	// hopelessFill is the product of row and column length beyond which overlaps
	// are too unlikely to pay for the fill to be worth counting.
	hopelessFill = 2000
)

// A column whose bounds the rows imply is solved from an equation and leaves with
// it, if that adds next to no nonzeros. An inequality serves as well if it alone
// stops the column from moving the way its cost favours. An integer column goes
// only if the equation keeps it integral. The undo is eliminate's.
func substitutionRule() rule {
	return rule{
		name: "substitution", summary: "eliminates implied free columns through equations",
		sweep: substituteFreeColumns, class: exhaustive, paysInPassing: true, givesDuals: true, cutsFeasible: true, hidesSymmetry: true,
	}
}

// pivot is a row that can eliminate a column.
type pivot struct {
	row   int32
	upper bool // the side at which an inequality is held
	fill  int
}

type substituter struct {
	*problem
	inRow, inCol []bool // marks, false between uses
}

func substituteFreeColumns(p *problem) {
	s := substituter{p, make([]bool, p.numCols()), make([]bool, p.numRows())}
	type candidate struct{ col, cost int32 }
	var candidates []candidate
	for j := range p.numCols() {
		if p.endsAfter(len(p.cols[j])) {
			return
		}
		if cost := s.leastProduct(j); cost < hopelessFill && !p.stopped() && p.isImpliedFree(j) {
			candidates = append(candidates, candidate{j, int32(cost)})
		}
	}
	sortWatching(&p.budget, candidates, func(a, b candidate) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.col, b.col)) })
	for _, c := range candidates {
		j := c.col
		if p.stopped() || !p.isImpliedFree(j) {
			continue
		}
		best := s.bestPivot(j)
		if best.row == none {
			continue
		}
		p.because(best.row, j)
		if !p.isEquation(best.row) {
			p.restoreBounds(j, integralLine())
			p.makeEquation(best.row, best.upper)
		}
		p.eliminateFree(j, best.row)
	}
}

func (p *problem) isImpliedFree(j int32) bool {
	below, above := p.freeEnds(j)
	return below && above
}

// leastProduct returns the least Markowitz count of a row that might eliminate column j.
func (s *substituter) leastProduct(j int32) int {
	least := hopelessFill
	for _, e := range s.cols[j] {
		if _, ok := s.tightSide(j, e); ok {
			least = min(least, (len(s.rows[e.index])-1)*(len(s.cols[j])-1))
		}
	}
	return least
}

// tightSide says whether the row of an entry of column j may be held at a side, if the column is free.
func (s *substituter) tightSide(j int32, e entry) (upper, ok bool) {
	if s.isEquation(e.index) {
		return false, true
	}
	if s.upLocks[j] == 1 && s.cost[j] <= 0 && isFinite(s.rowSides(e.index).end(e.value > 0)) {
		return e.value > 0, true
	}
	return e.value < 0, s.downLocks[j] == 1 && s.cost[j] >= 0 && isFinite(s.rowSides(e.index).end(e.value < 0))
}

func (s *substituter) bestPivot(j int32) pivot {
	best, inCol := pivot{row: none, fill: allowedFill + 1}, largest(s.cols[j])
	for _, e := range s.cols[j] {
		i, size := e.index, math.Abs(e.value)
		upper, ok := s.tightSide(j, e)
		if !ok || (len(s.rows[i])-1)*(len(s.cols[j])-1) >= hopelessFill || s.implied[j] && !s.isEquation(i) {
			continue
		}
		s.spend(len(s.rows[i]))
		inRow := largest(s.rows[i])
		if size < goodPivotShare*min(inRow, inCol) || size < leastPivotShare*max(inRow, inCol) || !s.fillIsInRange(j, i, e.value) ||
			s.integer[j] && !s.keepsIntegral(j, i, e.value, s.rowSides(i).end(upper)) {
			continue
		}
		if fill := s.fill(i, j); fill < best.fill && s.canEliminate(s.expressing(j, i, e.value, s.rowSides(i).end(upper))) {
			best = pivot{i, upper, fill}
		}
	}
	return best
}

// fill returns by how much the nonzeros grow, at most, if row i eliminates column j.
func (s *substituter) fill(i, j int32) int {
	row, col := s.rows[i], s.cols[j]
	var present int
	if byRows, byCols := totalLength(s.rows, col), totalLength(s.cols, row); byRows < byCols {
		present = countMarked(s.rows, col, row, s.inRow)
		s.spend(byRows / 2)
	} else {
		present = countMarked(s.cols, row, col, s.inCol)
		s.spend(byCols / 2)
	}
	return (len(row)-1)*(len(col)-1) - present
}

func totalLength(lines [][]entry, which []entry) int {
	total := 0
	for _, e := range which {
		total += len(lines[e.index])
	}
	return total
}

// countMarked counts the entries of the chosen lines whose index is also in pattern.
func countMarked(lines [][]entry, which, pattern []entry, marks []bool) int {
	for _, e := range pattern {
		marks[e.index] = true
	}
	count := 0
	for _, e := range which {
		for _, f := range lines[e.index] {
			if marks[f.index] {
				count++
			}
		}
	}
	for _, e := range pattern {
		marks[e.index] = false
	}
	return count
}
