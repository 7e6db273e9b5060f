package presolve

func (p *problem) result(counts []RuleCounts) *Result {
	result := &Result{Status: p.status, Stopped: p.cutShort, Rules: counts, InfeasibleColumn: p.conflictCol, trail: p.trail}
	if p.status != Reduced {
		result.InfeasibleRows = p.infeasibleRows()
		return result
	}
	view, ok := p.snapshot()
	if !ok {
		return p.unreduced(counts)
	}
	result.Model, result.Record = view.model, p.record
	p.addLogical(view)
	p.closeRecord(p.record, view)
	result.ImpliedInteger = gather(p.implied, view.cols)
	result.Cliques, result.Implications = p.handOver(view)
	view.model.Name, view.model.ObjectiveName = p.original.Name, p.original.ObjectiveName
	if !p.quick {
		if view.model.ColNames, view.model.RowNames = p.record.names(p.abandons); p.abandons(0) {
			return p.unreduced(counts)
		}
	}
	if len(view.rows)+len(view.cols) == 0 {
		result.Status = Solved
	}
	return result
}

// closeRecord tells a record which rows and columns are left.
func (p *problem) closeRecord(r *Record, v view) {
	r.cols, r.rows = v.cols, v.rows
	for k, i := range v.rows {
		if int(i) >= p.original.NumRows() {
			v.rows[k] = none
		}
	}
}

// unreduced is the result when no time is left to build one. Its model shares the original's storage.
func (p *problem) unreduced(counts []RuleCounts) *Result {
	m := *p.original
	for k, c := range counts {
		counts[k] = RuleCounts{Name: c.Name, Calls: c.Calls, Time: c.Time}
	}
	if p.trail != nil {
		p.trail.remarks = nil
	}
	return &Result{
		Stopped: true, Model: &m, Rules: counts, ImpliedInteger: make([]bool, m.NumCols()), InfeasibleColumn: none, trail: p.trail,
		Record: &Record{
			original: p.original, numRows: m.NumRows(), numCols: m.NumCols(), duals: p.duals,
			rows: indices(m.NumRows()), cols: indices(m.NumCols()),
		},
	}
}
