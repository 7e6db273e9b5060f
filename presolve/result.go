package presolve

import (
	"context"
	"time"

	"github.com/whittle/whittle/mip"
)

// promptSize is the most rows, columns and nonzeros of a model that is built
// whatever the context says. That takes some ten milliseconds.
const promptSize = 500_000

func sizeOf(m *mip.Model) int { return m.NumRows() + m.NumCols() + m.NumNonzeros() }

// isLarge is true for a problem that takes long to copy, and whose rules do not keep their storage between sweeps.
func (p *problem) isLarge() bool { return p.size() > promptSize }

// reduce runs the scheduler. On a large model with a deadline it stops early
// enough to build the reduced model, which takes about as long as set-up did.
func (s *scheduler) reduce(setUp time.Duration) {
	p := s.p
	whole := p.context
	if deadline, ok := whole.Deadline(); ok && p.isLarge() {
		early, cancel := context.WithDeadline(whole, deadline.Add(-setUp))
		defer cancel()
		p.context = early
	}
	if !p.abandons(0) {
		s.run()
	}
	p.context, p.cutShort, p.ended = whole, p.ended, whole.Err() != nil
}

// abandons says, after some work on a copy of the problem, whether to give that up.
func (p *problem) abandons(work int) bool { return p.endsAfter(work) && p.isLarge() }

// apart does work that cannot watch the context closely, and says whether it ended
// first. For a large problem it runs on a goroutine that is left behind if the
// context ends, so it must touch nothing of the problem or of the caller's.
func (p *problem) apart(work func()) bool {
	if !p.isLarge() || p.context.Done() == nil {
		work()
		return true
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	select {
	case <-done:
		return true
	case <-p.context.Done():
		p.ended = true
		return false
	}
}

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
	p.closeRecord(p.record, view)
	result.ImpliedInteger = gather(p.implied, view.cols)
	result.Cliques, result.Implications = p.handOver(view)
	view.model.Name, view.model.ObjectiveName = p.original.Name, p.original.ObjectiveName
	if !p.quick {
		if view.model.ColNames, view.model.RowNames = p.record.names(p.abandons); p.abandons(0) {
			return p.unreduced(counts)
		}
	}
	if p.liveRows == 0 && p.liveCols == 0 {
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
