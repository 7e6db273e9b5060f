package presolve

import (
	"fmt"
	"slices"

	"github.com/whittle/whittle/mip"
)

// Record maps points between the original and the reduced model. Its methods may
// be called from several goroutines at once.
type Record struct {
	original         *mip.Model
	numRows, numCols int     // of the original
	rows, cols       []int32 // the original index of each that is left
	duals            bool    // whether the steps can restore duals and a basis
	steps            []step
	terms            []term
}

// term is a nonzero kept for an undo.
type term struct {
	index int32
	value float64
}

// stepKind names an undo. The numbers are stored in record files.
type stepKind uint8

const (
	fixStep stepKind = iota
	eliminateStep
	mergeStep
	escapeStep
	shiftStep
	// The remaining kinds touch only duals and the basis.
	boundStep
	forcingStep
	equationStep
	sideStep
	scaleStep
	combineStep
	stepKinds
)

// restoresValues is false for the kinds that touch only duals and the basis.
func (k stepKind) restoresValues() bool { return k < boundStep }

// step is the undo of one edit, in original indices. What its numbers mean is
// set down beside the edit that logs it.
type step struct {
	kind     stepKind
	upper    bool // the edit concerns an upper bound or side
	fixed    bool // after the edit both bounds, or both sides, are equal; or an escaped column is held at this row
	integer  bool // col is an integer column
	row, col int32
	partner  int32 // a second row or column
	// The row's terms are terms[start:split], and the column's terms[split:end].
	start, split, end   int32
	value, cost, weight float64
	bounds, other       interval
}

func (r *Record) rowTerms(t *step) []term { return r.terms[t.start:t.split] }
func (r *Record) colTerms(t *step) []term { return r.terms[t.split:t.end] }

// log adds a step with the terms of a row and, since only duals need it, perhaps of a column.
func (p *problem) log(t step, row, col []entry) {
	r := p.record
	t.start = int32(len(r.terms))
	r.keep(row)
	t.split = int32(len(r.terms))
	if r.duals {
		r.keep(col)
	}
	t.end = int32(len(r.terms))
	r.steps = append(grown(r.steps, 1), t)
}

// logForDuals adds a step that leaves the values alone.
func (p *problem) logForDuals(t step, row []entry) {
	if p.record.duals {
		p.log(t, row, nil)
	}
}

func (r *Record) keep(line []entry) {
	r.terms = grown(r.terms, len(line))
	for _, e := range line {
		r.terms = append(r.terms, term{e.index, e.value})
	}
}

// Columns returns the original index of each column of the reduced model. A column
// into which a duplicate was merged stands for a weighted sum of the two, and an
// integer column may be shifted by an integer; [Record.Forward] follows both.
func (r *Record) Columns() []int32 { return slices.Clone(r.cols) }

// Rows returns the original index of each row of the reduced model, or -1 for a
// row that presolve added.
func (r *Record) Rows() []int32 { return slices.Clone(r.rows) }

// Forward maps a point of the original model to the reduced one, or returns nil
// if its length is wrong. The image of a feasible point is feasible unless a rule
// that cuts off feasible points removed it, so check it before use.
func (r *Record) Forward(original []float64) []float64 {
	if len(original) != r.numCols {
		return nil
	}
	x := slices.Clone(original)
	for k := range r.steps {
		if t := &r.steps[k]; t.kind == mergeStep {
			x[t.partner] += t.value * x[t.col]
		} else if t.kind == shiftStep {
			x[t.col] -= t.value
		}
	}
	return gather(x, r.cols)
}

// Original returns the model that was presolved, not a copy.
func (r *Record) Original() *mip.Model { return r.original }

// Names returns the names in the reduced model. Rows that presolve added get unused ones.
func (r *Record) Names() (cols, rows []string) { return r.names(func(int) bool { return false }) }

// names asks, with the work of each name, whether to give up.
func (r *Record) names(abandons func(work int) bool) (cols, rows []string) {
	cols, rows = make([]string, len(r.cols)), make([]string, len(r.rows))
	for k, j := range r.cols {
		if abandons(1) {
			return nil, nil
		}
		cols[k] = r.original.ColName(int(j))
	}
	var taken map[string]bool
	added := 0
	for k, i := range r.rows {
		if abandons(1) {
			return nil, nil
		}
		if i != none {
			rows[k] = r.original.RowName(int(i))
			continue
		}
		if taken == nil {
			taken = map[string]bool{r.original.ObjectiveName: true}
			for _, name := range r.original.RowNames {
				taken[name] = true
			}
		}
		for rows[k] == "" || taken[rows[k]] {
			added++
			rows[k] = fmt.Sprintf("added%d", added)
		}
	}
	return cols, rows
}
