package presolve

// A row without entries holds if its sides admit zero, and otherwise proves infeasibility.
// Nothing needs undoing.
func emptyRowRule() rule {
	return rule{name: "empty-row", summary: "removes rows without entries", row: removeEmptyRow, givesDuals: true}
}

func removeEmptyRow(p *problem, i int32) {
	if len(p.rows[i]) == 0 && !p.provesInfeasible(i) {
		p.removeRow(i)
	}
}
