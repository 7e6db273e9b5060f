package cdcl

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/safe"
)

// A range is cut to widestRange, so that slacks keep their digits, and an integer must lie within largestInteger.
const widestRange, largestInteger = 1e7, 1e9

// A row starts with dataSteps of round-off to spare, since its numbers and bounds may stand for others in their last digits.
const dataSteps = 16

// An integer is narrow if its range is at most narrowRange.
const narrowRange = 32

// From longRow entries, a row with unlike coefficients explains nothing, and logs a rise for each step.
const longRow = 1000

// isDense reports whether such rows hold most of the entries.
func isDense(p *problem.Problem) bool {
	entries := 0
	for i := range p.NumRows() {
		if _, value := p.Rows.Line(i); len(value) >= longRow && slices.ContainsFunc(value, func(a float64) bool { return math.Abs(a) != math.Abs(value[0]) }) {
			entries += len(value)
		}
	}
	return 2*entries > p.NumNonzeros()
}

// CanProve reports whether New returns a solver for these bounds, and cuts none of them short.
func CanProve(p *problem.Problem, lower, upper []float64) bool {
	for j := range p.NumCols() {
		if !(upper[j]-lower[j] <= widestRange && math.Abs(lower[j]) <= largestInteger-widestRange) {
			return false
		}
	}
	return !isDense(p)
}

// New returns a solver for p within the given bounds, or nil if an integer is too large for it or the rows are too dense.
func New(p *problem.Problem, lower, upper []float64) *Solver {
	if isDense(p) {
		return nil
	}
	n := p.NumCols()
	s := &Solver{
		trail:   trail{lower: make([]float64, 2*n), latest: slices.Repeat([]int32{none}, 2*n), integer: slices.Clip(p.Integral), levels: []level{{}}},
		nogoods: nogoods{watchers: make([][]watcher, 2*n)},
		cliques: cliques{of: make([][]span, 2*n)},
		rows:    rows{uses: make([][]use, 2*n)},
		order:   newOrder(n), phase: make([]float64, n), forgetAt: firstForget,
		Work: loadWork * p.Size(), columns: n, narrow: make([]bool, n),
	}
	s.analysis = analysis{trail: &s.trail, nogoods: &s.nogoods, rows: &s.rows, hasView: make([]bool, 2*n)}
	for j := range n {
		nearest := min(max(0, lower[j]), upper[j])
		if p.Integral[j] && math.Abs(nearest) > largestInteger {
			return nil
		}
		s.trail.lower[2*j], s.trail.lower[2*j+1] = max(lower[j], nearest-widestRange), -min(upper[j], nearest+widestRange)
		s.narrow[j] = p.Integral[j] && upper[j]-lower[j] <= narrowRange
	}
	for _, narrow := range [...]bool{false, true} {
		for j := range int32(n) {
			if p.Integral[j] && s.narrow[j] == narrow {
				s.order.moveToFront(j)
				s.order.free(j)
			}
		}
	}
	l := loader{Solver: s}
	for i := range p.NumRows() {
		index, value := p.Rows.Line(i)
		l.addRow(index, value, 1, p.RowUpper[i])
		l.addRow(index, value, -1, -p.RowLower[i])
	}
	s.nogoods.given = len(s.nogoods.list)
	l.addObjective(p)
	return s
}

// loader stores each row in the form that propagates fastest.
type loader struct {
	*Solver
	terms    []term
	literals []literal
}

// read sets the terms of sign·value·x that can move. It returns its least value, rounded down, and the round-off of a step on it.
func (l *loader) read(index []int32, value []float64, sign float64) (least, roundOff float64) {
	l.terms = l.terms[:0]
	size := 0.0
	for k, j := range index {
		coef, v := sign*value[k], 2*j
		if coef < 0 {
			coef, v = -coef, v+1
		}
		least += coef * l.trail.lower[v]
		size += coef * (math.Abs(l.trail.lower[v]) + math.Abs(l.trail.lower[v^1]))
		if width := coef * l.trail.width(v); width > 0 {
			l.terms = append(l.terms, term{coef, float32(width * (1 + 1e-6)), v})
		}
	}
	roundOff = safe.SumError(4, size)
	return least - safe.SumError(2*len(index), size) - dataSteps*roundOff, roundOff
}

// addRow adds sign·value·x ≤ side. All steps must have been propagated.
func (l *loader) addRow(index []int32, value []float64, sign, side float64) {
	if math.IsInf(side, 1) {
		return
	}
	least, roundOff := l.read(index, value, sign)
	slack := side - least + tolerance
	l.literals = l.literals[:0]
	total, smallest, second := 0.0, math.Inf(1), math.Inf(1)
	for _, e := range l.terms {
		total += e.coef * l.trail.width(e.view)
		smallest, second = min(smallest, e.coef), min(second, max(smallest, e.coef))
		if l.trail.integer[e.view>>1] && l.trail.width(e.view) == 1 && e.coef <= slack {
			l.literals = append(l.literals, literal{e.view, int32(l.trail.lower[e.view]) + 1})
		}
	}
	switch binary := len(l.literals) == len(l.terms); {
	case slack < 0:
		l.failed = true
	case total <= slack:
	case binary && total-smallest <= slack:
		l.nogoods.add(l.literals, 0)
	case binary && smallest+second > slack:
		l.cliques.add(l.literals)
	default:
		l.rows.add(l.terms, slack-tolerance, roundOff)
	}
}

// addObjective adds it as a row that every point meets.
func (l *loader) addObjective(p *problem.Problem) {
	index := make([]int32, p.NumCols())
	for j := range index {
		index[j] = int32(j)
	}
	least, roundOff := l.read(index, p.Cost, 1)
	slack := 0.0
	for _, e := range l.terms {
		slack += 2 * float64(e.width)
	}
	l.offset, l.ceiling, l.objective = p.Offset, safe.AddDown(least, slack), l.rows.add(l.terms, slack, roundOff)
}

// addColumn adds an integer that no decision needs to fix, from 0 to upper, and returns its view.
func (s *Solver) addColumn(upper float64) view {
	t := &s.trail
	t.lower, t.latest, t.integer = append(t.lower, 0, -upper), append(t.latest, none, none), append(t.integer, true)
	s.nogoods.watchers, s.cliques.of, s.rows.uses = append(s.nogoods.watchers, nil, nil), append(s.cliques.of, nil, nil), append(s.rows.uses, nil, nil)
	s.order.links, s.phase, s.analysis.hasView = append(s.order.links, link{}), append(s.phase, 0), append(s.analysis.hasView, false, false)
	s.narrow = append(s.narrow, upper <= narrowRange)
	return view(len(t.lower) - 2)
}
