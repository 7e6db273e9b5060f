package presolve

import (
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// blame is the rule that is running, and the row and column it reasons from.
type blame struct {
	rule               uint8
	causeRow, causeCol int32
}

// because names the row and the column, or none, from which the next edits follow.
func (p *problem) because(row, col int32) { p.causeRow, p.causeCol = row, col }

// event is a kind of edit, as an explanation tells it.
type event uint8

const (
	lowerBoundSet event = iota
	upperBoundSet
	costSet
	columnFixed
	columnEliminated
	columnExpressed
	columnMerged
	columnAbsorbed
	columnShifted
	columnEscaped
	columnProjected
	columnReleased
	columnIntegral
	// The remaining events befall rows.
	rowRemoved
	rowBlocked
	rowAdded
	rowScaled
	rowCombined
	rowWidened
	lowerSideSet
	upperSideSet
	coefficientSet
)

func (e event) onRow() bool { return e >= rowRemoved }

// remark is one edit of the row or column subject. It spells out the fields of
// a blame, whose padding would take it from 32 bytes to 40.
type remark struct {
	rule               uint8
	event              event
	causeRow, causeCol int32
	subject            int32
	// old is what value replaces, if the event sets a number.
	old, value float64
}

// trail lists every edit in order. It serves explanations, not postsolve.
type trail struct {
	original *mip.Model
	rules    []string
	remarks  []remark
}

func (p *problem) note(e event, subject int32, value float64) { p.noteChange(e, subject, 0, value) }

// noteChange is note for an event that sets a number.
func (p *problem) noteChange(e event, subject int32, old, value float64) {
	if p.trail != nil {
		p.trail.remarks = append(grown(p.trail.remarks, 1), remark{p.rule, e, p.causeRow, p.causeCol, subject, old, value})
	}
}

// noteRange notes the ends that differ, of a column's bounds or a row's sides.
func (p *problem) noteRange(lower, upper event, subject int32, old, next interval) {
	if next.lower != old.lower {
		p.noteChange(lower, subject, old.lower, next.lower)
	}
	if next.upper != old.upper {
		p.noteChange(upper, subject, old.upper, next.upper)
	}
}

func (p *problem) noteEntry(i, j int32, old, value float64) {
	saved := p.causeCol
	p.causeCol = j
	p.noteChange(coefficientSet, i, old, value)
	p.causeCol = saved
}

// traceBack returns the original rows among those given, and then the rows whose
// edits fed them or the given column.
func (t *trail) traceBack(byRows *sparse.Matrix, rows []int32, col int32) []int32 {
	m := t.original
	rowSeen, colSeen := make([]bool, m.NumRows()), make([]bool, m.NumCols())
	var found []int32
	add := func(i int32) {
		if i == none || int(i) >= len(rowSeen) || rowSeen[i] {
			return
		}
		rowSeen[i], found = true, append(found, i)
		cols, _ := byRows.Line(int(i))
		for _, j := range cols {
			colSeen[j] = true
		}
	}
	for _, i := range rows {
		add(i)
	}
	if col != none {
		colSeen[col] = true
	}
	for _, r := range slices.Backward(t.remarks) {
		if r.event == costSet {
			continue // feasibility owes nothing to a cost
		}
		if r.event.onRow() && int(r.subject) < len(rowSeen) && rowSeen[r.subject] || !r.event.onRow() && colSeen[r.subject] {
			add(r.causeRow)
		}
	}
	return found
}
