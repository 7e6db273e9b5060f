package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// shownRows is how many rows of a proof of infeasibility are named.
const shownRows = 20

// Presolve shows the matrix before and after presolve, and what each rule removed.
func Presolve(m *mip.Model, result *presolve.Result, elapsed time.Duration) Section {
	status := Fact{Label: "Status", Value: words(result.Status.String()), Detail: "in " + seconds(elapsed), Tone: good}
	section := Section{Title: "Presolve"}
	if result.Stopped && result.Status == presolve.Reduced {
		status.Tone = caution
		section.Warnings = []string{"Presolve was stopped early. These are the reductions that it had made by then."}
	}
	section.Tables, section.Note = ruleTables(m, result.Rules)
	reduced := result.Model
	if reduced == nil {
		status.Tone = bad
		section.Facts, section.Text = []Fact{status}, contradiction(m, result)
		section.Pictures = Matrix(m).Pictures
		return section
	}
	if result.Status == presolve.Reduced && len(section.Tables) == 0 && Size(m) == Size(reduced) {
		status.Value = "unchanged"
		if !result.Stopped {
			status.Tone = ""
		}
	}
	section.Facts = []Fact{
		status,
		change("Rows", m.NumRows(), reduced.NumRows()),
		change("Columns", m.NumCols(), reduced.NumCols()),
		change("Integers", m.NumIntegers(), reduced.NumIntegers()),
		change("Nonzeros", m.NumNonzeros(), reduced.NumNonzeros()),
	}
	if m.NumLogical() > 0 {
		section.Facts = append(section.Facts, change("Logical constraints", m.NumLogical(), reduced.NumLogical()))
	}
	if result.Status == presolve.Solved {
		section.Text = "Presolve leaves nothing to solve. The optimum is " + number(reduced.Offset) + "."
	}
	rows, columns := removed(m.NumRows(), result.Record.Rows()), removed(m.NumCols(), result.Record.Columns())
	before := matrixPicture("Before", m, matrixPattern(m, rows, columns))
	after := matrixPicture("After", reduced, matrixPattern(reduced, nil, nil))
	after.Aspect = before.Aspect
	section.Pictures = []Picture{before, after}
	section.Keys = []Key{key("kept", teal), key("in a row or column that presolve removed", orange)}
	return section
}

// removed marks those of n rows or columns that are not among the kept.
func removed(n int, kept []int32) []bool {
	gone := slices.Repeat([]bool{true}, n)
	for _, k := range kept {
		if k >= 0 {
			gone[k] = false
		}
	}
	return gone
}

func change(label string, before, after int) Fact {
	fact := Fact{Label: label, Value: count(after), Detail: "unchanged"}
	if after != before {
		fact.Detail = "from " + count(before)
	}
	if after != before && before > 0 {
		fact.Detail += fmt.Sprintf(" (%+.1f%%)", 100*float64(after-before)/float64(before))
	}
	return fact
}

func contradiction(m *mip.Model, result *presolve.Result) string {
	if result.Status != presolve.Infeasible {
		return "If the model has any feasible point, its objective has no bound."
	}
	text := "The model has no feasible point."
	if j := result.InfeasibleColumn; j >= 0 {
		text += " No value is left for the column " + shortened(m.ColName(int(j))) + "."
	}
	var names []string
	for _, i := range result.InfeasibleRows[:min(len(result.InfeasibleRows), shownRows)] {
		names = append(names, shortened(m.RowName(int(i))))
	}
	if more := len(result.InfeasibleRows) - len(names); more > 0 {
		names = append(names, "and "+count(more)+" more")
	}
	if len(names) > 0 {
		text += " The contradiction follows from these rows: " + strings.Join(names, ", ") + "."
	}
	if m.NumLogical() > 0 {
		text += " Logical constraints may take part too; whittle iis names them."
	}
	return text
}

// ruleTables lists the rules that did something, the one that removed most first, and counts the others.
func ruleTables(m *mip.Model, rules []presolve.RuleCounts) (tables []Table, note string) {
	summaries := map[string]string{}
	for _, rule := range presolve.Rules() {
		summaries[rule.Name] = rule.Summary
	}
	table := Table{
		Caption: "What each rule removed and changed",
		Heads:   []string{"Rule", "Rows", "Columns", "Nonzeros", "Bounds", "Sides", "Coefficients", "Time"},
	}
	mostFirst := func(a, b presolve.RuleCounts) int {
		return cmp.Or(b.Rows+b.Columns-a.Rows-a.Columns, b.Nonzeros-a.Nonzeros)
	}
	for _, r := range slices.SortedStableFunc(slices.Values(rules), mostFirst) {
		if r.Rows|r.Columns|r.Nonzeros|r.Bounds|r.Sides|r.Coefficients != 0 {
			table.add(Cell{Text: r.Name, Hint: summaries[r.Name]},
				barCell(r.Rows, m.NumRows()), barCell(r.Columns, m.NumCols()), barCell(r.Nonzeros, m.NumNonzeros()),
				countCell(r.Bounds), countCell(r.Sides), countCell(r.Coefficients), Cell{Text: seconds(r.Time)})
		}
	}
	if len(table.Rows) == 0 {
		return nil, "No rule removed or changed anything."
	}
	note = "Rows, columns and nonzeros are those removed, less those added; a bar is a share of the model's. " +
		"Bounds, sides and coefficients are those changed."
	if idle := len(rules) - len(table.Rows); idle > 0 {
		note += " " + counted(idle, "other rule") + " changed nothing."
	}
	return []Table{table}, note
}
