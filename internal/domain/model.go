package domain

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// pollEntries is the number of entries between two looks at the context.
const pollEntries = 1 << 15

// Model is a model's rows as constraints a·x ≤ side. It never changes, so the domains of all threads share one.
type Model struct {
	lower, upper []float64
	integer      []bool

	rows  sparse.Matrix
	sides []float64
	forms []rowForm
	// uses holds the list of each slot, by rising row, from its firstUse on.
	uses     []use
	firstUse []int32
}

// Load reads m, whose bounds must not change while the result is in use. It returns nil if ctx ends first.
func Load(ctx context.Context, m *mip.Model, integer []bool) *Model {
	l := loader{Model: &Model{lower: m.ColLower, upper: m.ColUpper, integer: integer}, source: m, context: ctx}
	if l.splitRows(); !l.reserve() || !l.fill() {
		return nil
	}
	l.forms = make([]rowForm, len(l.sides))
	for i := range l.forms {
		index, value := l.rows.Line(i)
		if l.endsAfter(len(index)) {
			return nil
		}
		l.forms[i] = arrange(index, value, m.ColLower, m.ColUpper, integer)
	}
	return l.Model
}

// loader fills the rows straight from a model's columns.
type loader struct {
	*Model
	source  *mip.Model
	context context.Context
	unseen  int // entries since the last look at the context
	// halves has, for each row of the source, the one-sided rows of its upper and its lower side, or -1.
	halves [][2]int32
}

func (l *loader) endsAfter(entries int) bool {
	if l.unseen += entries + 1; l.unseen < pollEntries {
		return false
	}
	l.unseen = 0
	return l.context.Err() != nil
}

func (l *loader) splitRows() {
	m := l.source
	l.halves, l.sides = make([][2]int32, m.NumRows()), make([]float64, 0, m.NumRows())
	for i := range l.halves {
		for k, side := range [2]float64{m.RowUpper[i], -m.RowLower[i]} {
			if l.halves[i][k] = -1; !math.IsInf(side, 1) {
				l.halves[i][k], l.sides = int32(len(l.sides)), append(l.sides, side)
			}
		}
	}
}

// reserve leaves in Start[i+1] the place of the first entry of row i, which fill then moves to its end.
func (l *loader) reserve() bool {
	a, lengths := &l.source.Matrix, make([]int32, len(l.halves))
	for p, i := range a.Index {
		if p%pollEntries == pollEntries-1 && l.context.Err() != nil {
			return false
		}
		if a.Value[p] != 0 {
			lengths[i]++
		}
	}
	start, total := make([]int32, len(l.sides)+1), int32(0)
	for i, halves := range l.halves {
		for _, half := range halves {
			if half >= 0 {
				start[half+1] = total
				total += lengths[i]
			}
		}
	}
	l.rows = sparse.Matrix{Start: start, Index: make([]int32, total), Value: make([]float64, total)}
	return true
}

// fill writes the rows and the slots' lists.
func (l *loader) fill() bool {
	l.uses, l.firstUse = make([]use, 0, len(l.rows.Index)), make([]int32, 1, 2*len(l.lower)+1)
	var positive, negative []use
	for j := range int32(len(l.lower)) {
		rows, values := l.source.Column(int(j))
		if l.endsAfter(len(rows)) {
			return false
		}
		positive, negative = positive[:0], negative[:0]
		for p, i := range rows {
			coef := values[p]
			for _, half := range l.halves[i] {
				switch {
				case half < 0 || coef == 0:
				case coef > 0:
					positive = append(positive, l.put(half, j, coef))
				default:
					negative = append(negative, l.put(half, j, coef))
				}
				coef = -coef
			}
		}
		for _, uses := range [...][]use{positive, negative} {
			if !slices.IsSorted(rows) {
				slices.SortFunc(uses, func(a, b use) int { return int(a.row - b.row) })
			}
			l.uses = append(l.uses, uses...)
			l.firstUse = append(l.firstUse, int32(len(l.uses)))
		}
	}
	return true
}

func (l *loader) put(half, j int32, coef float64) use {
	a := &l.rows
	at := a.Start[half+1]
	a.Index[at], a.Value[at], a.Start[half+1] = j, coef, at+1
	return use{half, coef}
}
