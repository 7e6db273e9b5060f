package relax

import (
	"slices"

	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/mip"
)

// returnWork is about what a return to an earlier basis takes, for each nonzero, column and row.
const returnWork = 4

// Start is a packed warm start: what a node keeps of its parent's LP.
type Start struct {
	basis packedBasis
	// tight are cuts of owner.
	tight []*Cut
	owner *Relaxation
	// point stands in for both after an interior-point solve.
	point *lpcore.Point
	bytes int
}

// Bytes returns the memory that the start takes.
func (s *Start) Bytes() int {
	if s == nil {
		return 0
	}
	return s.bytes
}

// Start returns the warm start of the last solve.
func (r *Relaxation) Start() *Start {
	cols, rows := r.problem.NumCols(), r.problem.NumRows()
	const headers, pointerBytes, pointEntryBytes = 104, 8, 4
	if r.interior {
		return &Start{point: r.Point(), bytes: headers + pointEntryBytes*(cols+r.NumRows())}
	}
	s := &Start{owner: r}
	s.basis, s.bytes = r.bases.pack(r.Statuses()[:cols+rows], func(k int) mip.BasisStatus {
		if k < cols {
			return r.ColStatus(k)
		}
		return r.RowStatus(k - cols)
	})
	r.scanWork += int64((cols+rows)/16 + 4*s.bytes + len(r.Cuts))
	for k, cut := range r.Cuts {
		if r.RowStatus(rows+k) != mip.Basic {
			s.tight = append(s.tight, cut)
		}
	}
	s.bytes += headers + pointerBytes*len(s.tight)
	return s
}

// Strayed reports whether solves of so much work have moved the basis so far that a return to the one before them pays.
func (r *Relaxation) Strayed(work int64) bool {
	return work > returnWork*(r.problem.Size()+int64(r.NumRows()))
}

// Resume makes s the start of the next solve, and brings back the cuts that it rests on.
// It may come from another LP over the same problem.
func (r *Relaxation) Resume(s *Start) error {
	if s.point != nil {
		r.SetPoint(s.point)
		return nil
	}
	tight := s.tight
	if s.owner != r && len(tight) > 0 {
		tight = r.twinsOf(tight)
	}
	var missing []*Cut
	for _, cut := range tight {
		if !cut.InLP {
			missing = append(missing, cut)
		}
	}
	if err := r.AddCuts(missing); err != nil {
		return err
	}
	cols, rows := r.problem.NumCols(), r.problem.NumRows()
	r.scanWork += 2 * int64(cols+r.NumRows())
	all := slices.Grow(r.basis.Cols[:0], cols+rows+len(r.Cuts))[:cols+rows]
	s.basis.unpack(all)
	const marked = -1
	for _, cut := range tight {
		cut.idle = marked
	}
	for _, cut := range r.Cuts {
		if cut.idle == marked {
			cut.idle = 0
			all = append(all, mip.AtUpper)
		} else {
			all = append(all, mip.Basic)
		}
	}
	r.basis.Cols, r.basis.Rows = all[:cols], all[cols:]
	r.sync()
	return r.SetBasis(&r.basis)
}

// ResumeOverRows is Resume for an LP whose rows must stay. The basis is repaired where it rests on a cut that has left.
func (r *Relaxation) ResumeOverRows(s *Start) error {
	present := *s
	present.tight = slices.DeleteFunc(slices.Clone(s.tight), func(cut *Cut) bool { return !cut.InLP })
	return r.Resume(&present)
}

// CarriedBasis returns the basis without the cuts, which keep their own statuses, for the LP after a restart.
func (r *Relaxation) CarriedBasis() *mip.Basis {
	basis, rows := r.Basis(), r.problem.NumRows()
	for k, cut := range r.Cuts {
		cut.Tight = basis.Rows[rows+k] != mip.Basic
	}
	basis.Rows = basis.Rows[:rows]
	return basis
}

// StartFromCarried starts the next solve from such a basis. Rows that it lacks are basic.
func (r *Relaxation) StartFromCarried(carried *mip.Basis) error {
	rows := slices.Repeat([]mip.BasisStatus{mip.Basic}, r.NumRows())
	copy(rows, carried.Rows)
	for k, cut := range r.Cuts {
		if cut.Tight {
			rows[r.problem.NumRows()+k] = mip.AtUpper
		}
	}
	r.sync()
	return r.SetBasis(&mip.Basis{Cols: carried.Cols, Rows: rows})
}
