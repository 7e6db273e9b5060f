package presolve

import (
	"errors"
	"fmt"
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
	return r.explain((*selection).addName, name)
}

// ExplainMatching is [Result.Explain] for all the rows and columns that match any of the
// patterns, with each edit told once. In a pattern, * stands for any text and ? for one
// character. Every other character stands for itself, so x[1,*] matches x[1,2]. A pattern
// that is the name of a row or column means that name alone. One that matches nothing is an error.
func (r *Result) ExplainMatching(patterns ...string) ([]Explanation, error) {
	return r.explain((*selection).addPattern, patterns...)
}

func (r *Result) explain(add func(*selection, string) error, names ...string) ([]Explanation, error) {
	if r.trail == nil {
		return nil, errors.New("a quick presolve keeps no explanations")
	}
	chosen := newSelection(r.trail.original)
	for _, name := range names {
		if err := add(chosen, name); err != nil {
			return nil, err
		}
	}
	return r.trail.story(chosen), nil
}

// story tells the edits that concern the chosen rows and columns.
func (t *trail) story(chosen *selection) (story []Explanation) {
	expressed := int32(none)
	for _, r := range t.remarks {
		if r.event == columnExpressed {
			expressed = r.subject
		}
		// A column expressed by another is then eliminated through a row of no interest.
		isRetold := r.event == columnEliminated && r.subject == expressed
		if r.concerns(chosen) && !isRetold {
			story = append(story, Explanation{t.rules[r.rule], t.tell(r)})
		}
	}
	return story
}

func (r remark) concerns(chosen *selection) bool {
	switch {
	case r.event == coefficientSet:
		return chosen.hasRow(r.subject) || chosen.cols[r.causeCol]
	case r.event == columnAbsorbed:
		// If both columns are chosen, the other's columnMerged has told of it.
		return chosen.cols[r.subject] && !chosen.cols[r.causeCol]
	case r.event.onRow():
		return chosen.hasRow(r.subject)
	}
	return chosen.cols[r.subject]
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
	cause := t.cause(r.causeRow, r.causeCol)
	switch r.event {
	case lowerBoundSet:
		return "gets the lower bound " + tellChange(r.old, r.value) + cause
	case upperBoundSet:
		return "gets the upper bound " + tellChange(r.old, r.value) + cause
	case costSet:
		sign := t.original.Sense.Sign() // presolve minimises
		return "gets the cost " + tellChange(sign*r.old, sign*r.value) + cause
	case columnFixed:
		return fmt.Sprintf("is fixed at %.10g and removed%s", r.value, cause)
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
	case columnProjected:
		return "is removed with its rows, whose sums in pairs take their place"
	case columnReleased:
		return "is no longer in any set, indicator or semicontinuous range" + cause
	default:
		return "is found to be integral" + cause
	}
}

func (t *trail) tellRow(r remark) string {
	cause := t.cause(r.causeRow, r.causeCol)
	switch r.event {
	case rowRemoved:
		return "is removed" + cause
	case rowBlocked:
		return "can always be satisfied, at no loss, by moving " + t.col(r.causeCol)
	case rowScaled:
		return fmt.Sprintf("is multiplied by %.10g", r.value)
	case rowCombined:
		return fmt.Sprintf("has %.10g times %s added to it", r.value, t.row(r.causeRow))
	case rowWidened:
		return "gives up " + t.col(r.causeCol) + " and takes over its bounds"
	case lowerSideSet:
		return "gets the lower side " + tellChange(r.old, r.value) + cause
	case upperSideSet:
		return "gets the upper side " + tellChange(r.old, r.value) + cause
	case coefficientSet:
		return "gets the coefficient " + tellChange(r.old, r.value) + " for " + t.col(r.causeCol)
	default:
		return "is added" + cause
	}
}

// tellChange puts the old number beside the new, with more digits if ten do not tell them apart.
func tellChange(old, value float64) string {
	old, value = old+0, value+0 // not -0
	if fmt.Sprintf("%.10g", old) == fmt.Sprintf("%.10g", value) {
		return fmt.Sprintf("%v (was %v)", value, old)
	}
	return fmt.Sprintf("%.10g (was %.10g)", value, old)
}

func (t *trail) cause(row, col int32) string {
	switch {
	case row != none && col != none:
		return ", because of " + t.row(row) + " and " + t.col(col)
	case row != none:
		return ", because of " + t.row(row)
	case col != none:
		return ", because of " + t.col(col)
	}
	return ""
}
