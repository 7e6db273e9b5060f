package presolve

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/naming"
	"github.com/whittle/whittle/mip"
)

// Problem is the model under reduction, as a [Rule] sees it during one call. It is
// always a minimisation. Rows and columns keep their original indices: a removed
// one has no entries, and edits of it are ignored. A bad index or number makes [Run]
// return an error. Whether an edit is sound is for the rule to answer.
type Problem struct {
	p    *problem
	rule *Rule
	// misuse receives the first bad index or number.
	misuse   *error
	unmarked bool // the implied integers are known to be cleared
	// addedName is nil until the name of an added row is asked for.
	addedName func(i int) string
}

// Entry is a coefficient with its column, in a row; or with its row, in a column.
type Entry struct {
	Index int
	Value float64
}

// NumRows bounds the row indices, those of removed rows included.
func (v *Problem) NumRows() int { return len(v.p.rows) }

// NumCols bounds the column indices, those of removed columns included.
func (v *Problem) NumCols() int { return len(v.p.cols) }

// RowName returns the name of row i, removed or not, as [mip.Model.RowName] gives it. A row that a rule
// added has a name that starts with "added" and is no other row's; it may differ in the reduced model.
//
// A name says where a row came from. Other rules may since have scaled it or added rows to it.
func (v *Problem) RowName(i int) string {
	m := v.p.original
	switch {
	case !v.hasRow(i):
		return ""
	case i < m.NumRows():
		return m.RowName(i)
	case v.addedName == nil:
		v.addedName = naming.AddedRows(m)
	}
	return v.addedName(i)
}

// ColName returns the name of column j, removed or not, as [mip.Model.ColName] gives it.
//
// A name says where a column came from. Other rules may since have shifted it or merged another into it.
func (v *Problem) ColName(j int) string {
	if !v.hasCol(j) {
		return ""
	}
	return v.p.original.ColName(j)
}

// Row returns a copy of the entries of row i, by ascending column.
func (v *Problem) Row(i int) []Entry {
	if !v.isRow(i) {
		return nil
	}
	return sortedEntries(v.p.rows[i])
}

// Column returns a copy of the entries of column j, by ascending row.
func (v *Problem) Column(j int) []Entry {
	if !v.isCol(j) {
		return nil
	}
	return sortedEntries(v.p.cols[j])
}

func sortedEntries(line []entry) []Entry {
	entries := make([]Entry, len(line))
	for k, e := range line {
		entries[k] = Entry{int(e.index), e.value}
	}
	slices.SortFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Index, b.Index) })
	return entries
}

// Sides returns the sides of row i. A missing one is infinite.
func (v *Problem) Sides(i int) (lower, upper float64) {
	if !v.isRow(i) {
		return math.Inf(-1), math.Inf(1)
	}
	return v.p.rowLower[i], v.p.rowUpper[i]
}

// Activity returns the least and the greatest value of row i within the bounds of its columns.
func (v *Problem) Activity(i int) (least, most float64) {
	if !v.isRow(i) {
		return 0, 0
	}
	span := v.p.activityRange(int32(i))
	return span.lower, span.upper
}

// Bounds returns the bounds of column j. A missing one is infinite.
func (v *Problem) Bounds(j int) (lower, upper float64) {
	if !v.isCol(j) {
		return 0, 0
	}
	return v.p.lower[j], v.p.upper[j]
}

// Cost returns the cost of column j, negated if the model maximises.
func (v *Problem) Cost(j int) float64 {
	if !v.isCol(j) {
		return 0
	}
	return v.p.cost[j]
}

// IsInteger reports whether column j must be integral.
func (v *Problem) IsInteger(j int) bool { return v.isCol(j) && v.p.integer[j] }

// Tighten narrows column j to the given bounds, rounded inwards if it is integer.
// A bound that is no tighter is ignored. Crossed bounds prove infeasibility.
func (v *Problem) Tighten(j int, lower, upper float64) {
	if v.isCol(j) && v.isRange(lower, upper) && (lower > v.p.lower[j] || upper < v.p.upper[j]) && v.mayEdit() {
		v.p.tightenLower(int32(j), lower)
		v.p.tightenUpper(int32(j), upper)
	}
}

// Fix removes column j at a value. One that the column cannot take proves infeasibility.
func (v *Problem) Fix(j int, value float64) {
	if v.isCol(j) && v.isNumber(value) && v.mayEdit() {
		v.p.fixColumn(int32(j), value)
	}
}

// Substitute solves equation i for column j and puts that in the column's place in
// the objective and the other rows. Row i stays, ranged, to hold the column's bounds.
// If the column is integer, the equation must keep it integral.
func (v *Problem) Substitute(j, i int) {
	if !v.isCol(j) || !v.isRow(i) {
		return
	}
	usable := v.p.isEquation(int32(i)) && v.p.find(int32(i), int32(j)) != none
	if v.require(usable, "row %d is no equation that holds column %d", i, j) && v.mayEdit() {
		v.p.eliminate(int32(j), int32(i))
	}
}

// Merge removes column k, whose entries and cost are ratio times those of column j,
// and lets j stand for x[j] + ratio·x[k]. That sum must take every value of j's kind
// in its range; so if j is integer, the ratio must be integral.
func (v *Problem) Merge(j, k int, ratio float64) {
	if !v.isCol(j) || !v.isCol(k) || !v.isNumber(ratio) {
		return
	}
	usable := j != k && ratio != 0 && (!v.p.integer[j] || isIntegral(ratio) && math.Abs(ratio) > 0.5)
	if v.require(usable, "column %d cannot absorb %v times column %d", j, ratio, k) && v.mayEdit() {
		v.p.mergeColumns(int32(j), int32(k), ratio)
	}
}

// SetSides changes the sides of row i, either way. Crossed sides prove infeasibility.
func (v *Problem) SetSides(i int, lower, upper float64) {
	if sides := (interval{lower, upper}); v.isRow(i) && v.isRange(lower, upper) && sides != v.p.rowSides(int32(i)) && v.mayEdit() {
		v.p.setSides(int32(i), sides)
	}
}

// SetCoefficient changes, adds or, with zero, removes the entry of row i and column j.
func (v *Problem) SetCoefficient(i, j int, value float64) {
	if v.isRow(i) && v.isCol(j) && v.isNumber(value) && value != v.p.coefficient(int32(i), int32(j)) && v.mayEdit() {
		v.p.setCoefficient(int32(i), int32(j), value)
	}
}

// AddRow adds a row over distinct columns that have not been removed.
func (v *Problem) AddRow(entries []Entry, lower, upper float64) {
	cols, values := make([]int32, len(entries)), make([]float64, len(entries))
	for k, e := range entries {
		if !v.require(v.isCol(e.Index), "column %d has been removed", e.Index) || !v.isNumber(e.Value) {
			return
		}
		cols[k], values[k] = int32(e.Index), e.Value
	}
	distinct := len(slices.Compact(slices.Sorted(slices.Values(cols)))) == len(cols)
	if v.require(distinct, "a new row has a column twice") && v.isRange(lower, upper) && v.mayEdit() {
		v.p.setSides(v.p.addRow(cols, values, integralLine()), interval{lower, upper})
	}
}

// RemoveRow removes row i, which the rest of the problem must imply.
func (v *Problem) RemoveRow(i int) {
	if v.isRow(i) && v.mayEdit() {
		v.p.removeRow(int32(i))
	}
}

// Infeasible ends presolve: no point is feasible.
func (v *Problem) Infeasible() { v.p.infeasible() }

// Unbounded ends presolve: if any point is feasible, the objective has no bound.
func (v *Problem) Unbounded() { v.p.unbounded() }

// mayEdit is false once presolve has ended. A rule that cuts off points knows nothing of the
// implied integers and may cut off those at which they are integral, so they lose their marks.
func (v *Problem) mayEdit() bool {
	p := v.p
	if p.status != Reduced {
		return false
	}
	if v.rule.CutsFeasible && !v.unmarked {
		if slices.Contains(p.implied, true) {
			clear(p.implied)
			p.learnt = learnt{}
		}
		v.unmarked = true
	}
	return true
}

func (v *Problem) hasRow(i int) bool {
	return v.require(i >= 0 && i < v.NumRows(), "there is no row %d", i)
}

func (v *Problem) hasCol(j int) bool {
	return v.require(j >= 0 && j < v.NumCols(), "there is no column %d", j)
}

func (v *Problem) isRow(i int) bool { return v.hasRow(i) && !v.p.rowGone[i] }
func (v *Problem) isCol(j int) bool { return v.hasCol(j) && !v.p.colGone[j] }

func (v *Problem) isNumber(x float64) bool {
	return v.require(math.Abs(x) < mip.Infinity, "%v is no usable number", x)
}

func (v *Problem) isRange(lower, upper float64) bool {
	return (math.IsInf(lower, -1) || v.isNumber(lower)) && (math.IsInf(upper, 1) || v.isNumber(upper))
}

// require ends presolve with an error unless the condition holds.
func (v *Problem) require(condition bool, format string, args ...any) bool {
	if !condition && *v.misuse == nil {
		*v.misuse = fmt.Errorf("rule %s: %s", v.rule.Name, fmt.Sprintf(format, args...))
		v.p.infeasible()
	}
	return condition
}
