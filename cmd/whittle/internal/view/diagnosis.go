package view

import (
	"strings"

	"github.com/whittle/whittle/cmd/whittle/internal/explain"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// addBlamedRows names the rows by which presolve has found a model infeasible, if there are any.
func addBlamedRows(section *Section, m *mip.Model, rows []int) {
	if len(rows) == 0 {
		return
	}
	names := seq.Map(rows, m.RowName)
	section.Text = "Presolve finds that these rows cannot all hold. Fewer of them may be enough."
	section.Lists = append(section.Lists, newList("Rows", seq.Map(names, shortened), names))
}

// addRay shows the columns that move along an unbounded model's ray, which may be nil.
func addRay(section *Section, m *mip.Model, ray []float64) {
	steps := explain.Ray(m, ray)
	if len(steps) == 0 {
		return
	}
	names := seq.Map(steps, func(s explain.Step) string { return s.Name })
	section.Text = strings.TrimSpace(section.Text +
		" The objective improves without end as these columns move together, at these rates. A bound or a row may be missing.")
	section.Lists = append(section.Lists, newList("Columns of the ray", seq.Map(steps, explain.Step.String), names))
}
