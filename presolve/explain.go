package presolve

import (
	"errors"
	"fmt"
	"slices"
)

// Explanation is one edit of a row or a column.
type Explanation struct {
	// Rule is the name of the rule that asked for the edit.
	Rule string
	// Text tells the edit and what it followed from, in the original model's names.
	Text string
}

// Explain returns, in order, the edits of the row and of the column that have the
// given name in the original model. There are none if presolve left it alone.
// It fails for an unknown name, and after a run with [Options].Quick.
func (r *Result) Explain(name string) ([]Explanation, error) {
	t := r.trail
	if t == nil {
		return nil, errors.New("a quick presolve keeps no explanations")
	}
	row, col := indexOf(name, t.original.NumRows(), t.original.RowName), indexOf(name, t.original.NumCols(), t.original.ColName)
	if row == none && col == none {
		return nil, fmt.Errorf("the model has no row or column named %q", name)
	}
	var story []Explanation
	for k, remark := range t.remarks {
		if onRow := remark.event.onRow(); onRow && remark.subject == row || !onRow && remark.subject == col {
			// A column expressed by another is eliminated through a row of no interest.
			if remark.event != columnEliminated || int(remark.causeRow) < t.original.NumRows() || !t.wasExpressed(k) {
				story = append(story, Explanation{t.rules[remark.rule], t.tell(remark)})
			}
		}
	}
	return story, nil
}

func (t *trail) wasExpressed(k int) bool {
	return slices.ContainsFunc(t.remarks[:k], func(r remark) bool {
		return r.event == columnExpressed && r.subject == t.remarks[k].subject
	})
}

func indexOf(name string, n int, nameAt func(int) string) int32 {
	for k := range n {
		if nameAt(k) == name {
			return int32(k)
		}
	}
	return none
}

func (t *trail) row(i int32) string {
	if int(i) >= t.original.NumRows() {
		return "a row that presolve added"
	}
	return "row " + t.original.RowName(int(i))
}

func (t *trail) col(j int32) string { return "column " + t.original.ColName(int(j)) }

func (t *trail) tell(r remark) string {
	if r.value == 0 {
		r.value = 0 // not -0
	}
	if r.event.onRow() {
		if r.causeRow == r.subject {
			r.causeRow = none
		}
		return t.row(r.subject) + " " + t.tellRow(r)
	}
	if r.causeCol == r.subject {
		r.causeCol = none
	}
	return t.col(r.subject) + " " + t.tellColumn(r)
}

func (t *trail) tellColumn(r remark) string {
	switch r.event {
	case lowerBoundSet:
		return fmt.Sprintf("gets the lower bound %.10g%s", r.value, t.cause(r.blame))
	case upperBoundSet:
		return fmt.Sprintf("gets the upper bound %.10g%s", r.value, t.cause(r.blame))
	case columnFixed:
		return fmt.Sprintf("is fixed at %.10g and removed%s", r.value, t.cause(r.blame))
	case columnEliminated:
		return "is removed, to be computed from " + t.row(r.causeRow)
	case columnExpressed:
		return fmt.Sprintf("is replaced by %.10g times %s, plus a constant", r.value, t.col(r.causeCol))
	case columnMerged:
		return fmt.Sprintf("is %.10g times %s and is merged into it", r.value, t.col(r.causeCol))
	case columnAbsorbed:
		return fmt.Sprintf("now stands for itself plus %.10g times %s", r.value, t.col(r.causeCol))
	case columnShifted:
		return fmt.Sprintf("now stands for itself minus %.10g", r.value)
	case columnEscaped:
		return "can satisfy all its rows at no cost, and is removed with them"
	case columnReleased:
		return "is no longer in any set, indicator or semicontinuous range" + t.cause(r.blame)
	default:
		return "is found to be integral" + t.cause(r.blame)
	}
}

func (t *trail) tellRow(r remark) string {
	switch r.event {
	case rowRemoved:
		return "is removed" + t.cause(r.blame)
	case rowScaled:
		return fmt.Sprintf("is multiplied by %.10g", r.value)
	case rowCombined:
		return fmt.Sprintf("has %.10g times %s added to it", r.value, t.row(r.causeRow))
	case rowWidened:
		return "gives up " + t.col(r.causeCol) + " and takes over its bounds"
	case lowerSideSet:
		return fmt.Sprintf("gets the lower side %.10g%s", r.value, t.cause(r.blame))
	case upperSideSet:
		return fmt.Sprintf("gets the upper side %.10g%s", r.value, t.cause(r.blame))
	case coefficientSet:
		return fmt.Sprintf("gets the coefficient %.10g for %s", r.value, t.col(r.causeCol))
	default:
		return "is added" + t.cause(r.blame)
	}
}

func (t *trail) cause(b blame) string {
	switch {
	case b.causeRow != none && b.causeCol != none:
		return ", because of " + t.row(b.causeRow) + " and " + t.col(b.causeCol)
	case b.causeRow != none:
		return ", because of " + t.row(b.causeRow)
	case b.causeCol != none:
		return ", because of " + t.col(b.causeCol)
	}
	return ""
}
