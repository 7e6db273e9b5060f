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

// New returns the domain of m's columns and rows, not yet propagated. Columns
// marked in integer get integral bounds. A row may be violated by tolerance.
func New(m *mip.Model, integer []bool, tolerance float64) *Domain {
	return NewWatching(context.Background(), m, integer, tolerance)
}

// NewWatching is New, but returns nil if ctx ends while it loads a large model.
func NewWatching(ctx context.Context, m *mip.Model, integer []bool, tolerance float64) *Domain {
	n := m.NumCols()
	d := &Domain{
		Lower: slices.Clone(m.ColLower), Upper: slices.Clone(m.ColUpper),
		Integer:   integer,
		tolerance: tolerance,
		latest:    slices.Repeat([]int32{-1}, 2*n),
		isTouched: make([]bool, n),
	}
	for j := range n {
		if integer[j] {
			d.Lower[j], d.Upper[j] = math.Ceil(d.Lower[j]-tolerance), math.Floor(d.Upper[j]+tolerance)
		}
		if d.Lower[j] > d.Upper[j]+tolerance {
			d.fail(given)
		}
	}
	d.RootLower, d.RootUpper = slices.Clone(d.Lower), slices.Clone(d.Upper)
	l := loader{Domain: d, model: m, context: ctx}
	if l.splitRows(); !l.reserve() || !l.fill() {
		return nil
	}
	return d
}

// loader fills a domain's rows straight from a model's columns.
type loader struct {
	*Domain
	model   *mip.Model
	context context.Context
	unseen  int // entries since the last look at the context
	// halves has, for each row of the model, the one-sided rows of its upper and its lower side, or -1.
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
	m, r := l.model, &l.rows
	l.halves = make([][2]int32, m.NumRows())
	count := int32(0)
	for i := range l.halves {
		for k, side := range [2]float64{m.RowUpper[i], -m.RowLower[i]} {
			if l.halves[i][k] = -1; !math.IsInf(side, 1) {
				l.halves[i][k] = count
				count++
			}
		}
	}
	r.state, r.queue = make([]rowState, 0, count), make([]int32, 0, count)
	for i := range l.halves {
		for k, side := range [2]float64{m.RowUpper[i], -m.RowLower[i]} {
			if half := l.halves[i][k]; half >= 0 {
				r.state = append(r.state, rowState{side: side, reach: math.Inf(1)})
				r.enqueue(half)
			}
		}
	}
}

// reserve leaves in Start[i+1] the place of the first entry of row i, which fill then moves to its end.
func (l *loader) reserve() bool {
	a, lengths := &l.model.Matrix, make([]int32, len(l.halves))
	for p, i := range a.Index {
		if p%pollEntries == pollEntries-1 && l.context.Err() != nil {
			return false
		}
		if a.Value[p] != 0 {
			lengths[i]++
		}
	}
	start, total := make([]int32, len(l.rows.state)+1), int32(0)
	for i, halves := range l.halves {
		for _, half := range halves {
			if half >= 0 {
				start[half+1] = total
				total += lengths[i]
			}
		}
	}
	l.rows.matrix = sparse.Matrix{Start: start, Index: make([]int32, total), Value: make([]float64, total)}
	return true
}

// fill lays the columns' lists out in one block, in column order, each by rising row.
func (l *loader) fill() bool {
	r := &l.rows
	r.uses = make([][]use, 2*len(l.Lower))
	block := make([]use, len(r.matrix.Index))
	var negative []use
	for j := range int32(len(l.Lower)) {
		rows, values := l.model.Column(int(j))
		if l.endsAfter(len(rows)) {
			return false
		}
		positive := block[:0]
		negative = negative[:0]
		for p, i := range rows {
			coef := values[p]
			for _, half := range l.halves[i] {
				switch {
				case half < 0 || coef == 0:
				case coef > 0:
					positive = append(positive, l.put(half, j, coef, l.Lower[j]))
				default:
					negative = append(negative, l.put(half, j, coef, l.Upper[j]))
				}
				coef = -coef
			}
		}
		both := append(positive, negative...) // within the block
		r.uses[2*j], r.uses[2*j+1], block = slices.Clip(positive), slices.Clip(both[len(positive):]), block[len(both):]
		if !slices.IsSorted(rows) {
			for _, uses := range r.uses[2*j : 2*j+2] {
				slices.SortFunc(uses, func(a, b use) int { return int(a.row - b.row) })
			}
		}
	}
	return true
}

func (l *loader) put(half, j int32, coef, bound float64) use {
	a := &l.rows.matrix
	at := a.Start[half+1]
	a.Index[at], a.Value[at], a.Start[half+1] = j, coef, at+1
	l.rows.state[half].add(coef, bound)
	return use{half, coef}
}
