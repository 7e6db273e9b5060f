package cdcl

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
)

// A range is cut to widestRange, so that slacks keep their digits, and an integer must lie within largestInteger.
const widestRange, largestInteger = 1e7, 1e9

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

// New returns a solver for p within the given bounds, or nil if an integer is too large for it or the rows are too dense.
func New(p *problem.Problem, lower, upper []float64) *Solver {
	if isDense(p) {
		return nil
	}
	n := p.NumCols()
	s := &Solver{
		trail:   trail{lower: make([]float64, 2*n), latest: slices.Repeat([]int32{none}, 2*n), integer: p.Integral, levels: []level{{}}},
		nogoods: nogoods{watchers: make([][]watcher, 2*n)},
		cliques: cliques{of: make([][]span, 2*n)},
		rows:    rows{uses: make([][]use, 2*n)},
		order:   newOrder(n), phase: make([]float64, n), forgetAt: firstForget,
		Work: loadWork * p.Size(),
	}
	s.analysis = analysis{trail: &s.trail, nogoods: &s.nogoods, rows: &s.rows, hasView: make([]bool, 2*n)}
	for j := range n {
		nearest := min(max(0, lower[j]), upper[j])
		if p.Integral[j] && math.Abs(nearest) > largestInteger {
			return nil
		}
		s.trail.lower[2*j], s.trail.lower[2*j+1] = max(lower[j], nearest-widestRange), -min(upper[j], nearest+widestRange)
		if p.Integral[j] {
			s.order.moveToFront(int32(j))
			s.order.free(int32(j))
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

// read sets the terms of sign·value·x that can move, and returns its least value.
func (l *loader) read(index []int32, value []float64, sign float64) (least float64) {
	l.terms = l.terms[:0]
	for k, j := range index {
		coef, v := sign*value[k], 2*j
		if coef < 0 {
			coef, v = -coef, v+1
		}
		least += coef * l.trail.lower[v]
		if width := coef * l.trail.width(v); width > 0 {
			l.terms = append(l.terms, term{coef, float32(width * (1 + 1e-6)), v})
		}
	}
	return least
}

// addRow adds sign·value·x ≤ side.
func (l *loader) addRow(index []int32, value []float64, sign, side float64) {
	if math.IsInf(side, 1) {
		return
	}
	slack := side - l.read(index, value, sign) + tolerance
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
		l.rows.add(l.terms, slack-tolerance)
	}
}

// addObjective adds it as a row that every point meets.
func (l *loader) addObjective(p *problem.Problem) {
	index := make([]int32, p.NumCols())
	for j := range index {
		index[j] = int32(j)
	}
	l.leastObjective = p.Offset + l.read(index, p.Cost, 1)
	l.objective = l.rows.add(l.terms, math.Inf(1))
}
