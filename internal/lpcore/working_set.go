package lpcore

import (
	"context"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// A program is tall if it has tallRatio inequalities for each column, and wide with wideRatio columns for each row.
	// With fewer than manyLines of either there is nothing to gain.
	tallRatio, wideRatio, manyLines = 0.3, 10, 1000
	// The work, for each row, column and nonzero, that each gets before the interior point is considered.
	tallHeadStart, wideHeadStart = 400, 1200
)

// IsWide reports whether a program has so many columns for each row that they are sifted.
func IsWide(rows, cols int) bool { return cols >= max(manyLines, wideRatio*rows) }

// selection chooses the part of a program that a [workingSet] solves.
type selection interface {
	// start returns the solver of the first part.
	start(ctx context.Context) (*Solver, error)
	// extend follows a solve that ended with an answer. It returns the solver of the next part, or nil if that would be no better.
	extend(ctx context.Context, part *Solver, status mip.Status) (*Solver, error)
	// basis returns that of the part as one of the whole program.
	basis(part *Solver) *mip.Basis
}

// workingSet runs the simplex method on a part of the program that grows until its optimum is the whole's.
// It claims nothing itself: the simplex method of the whole program goes on from its basis, and gives the answer.
type workingSet struct {
	whole *Solver
	// selection and part are nil once the whole has taken over. So is part before the first solve.
	selection selection
	part      *Solver
	headStart float64
	// earlier is the effort of the parts before this one, and of choosing them.
	earlier effort
}

type effort struct{ work, iterations int64 }

// newWorkingSet returns nil unless the program is tall or wide.
func newWorkingSet(s *Solver) *workingSet {
	w := &workingSet{whole: s}
	inequalities := 0
	for i := range s.NumRows() {
		if lower, upper := s.program.RowBounds(i); lower < upper {
			inequalities++
		}
	}
	switch rows, cols := float64(s.NumRows()), float64(s.NumCols()); {
	case s.program.Crossed > 0:
		return nil
	case inequalities >= manyLines && float64(inequalities) >= max(tallRatio*cols, rows/2):
		w.selection, w.headStart = &rowGeneration{workingSet: w}, tallHeadStart
	case IsWide(s.NumRows(), s.NumCols()):
		w.selection, w.headStart = &sifting{workingSet: w}, wideHeadStart
	default:
		return nil
	}
	return w
}

// spent returns the effort of all parts. w may be nil.
func (w *workingSet) spent() effort {
	switch {
	case w == nil:
		return effort{}
	case w.part == nil:
		return w.earlier
	}
	return effort{w.earlier.work + w.part.Work(), w.earlier.iterations + w.part.Iterations()}
}

// newPart returns a solver for a part, which reports and pauses as the whole's does.
func (w *workingSet) newPart(ctx context.Context, m *partModel) (*Solver, error) {
	options := w.whole.options
	options.Method, options.Progress = Dual, nil
	m.Matrix = mip.Matrix(m.columns)
	part, err := New(ctx, &m.Model, options)
	if err == nil {
		part.report = w.whole.report
	}
	return part, err
}

// advance goes on to the next part. Without one the whole takes over, and meets the limit that an error stands for.
func (w *workingSet) advance(next *Solver, err error) {
	switch {
	case err != nil:
		w.drop()
	case next == nil:
		w.handOver()
	case next != w.part:
		w.earlier, w.part = w.spent(), next
	}
}

// solve goes on from where the last call ended.
func (w *workingSet) solve(ctx context.Context, limits Limits) mip.Status {
	start := w.whole.Work()
	for w.selection != nil {
		if w.part == nil {
			w.advance(w.selection.start(ctx))
			continue
		}
		status := w.part.Solve(ctx, Limits{Work: limits.after(w.whole.Work() - start).Work})
		if halt.CutShort(status) {
			return status
		}
		w.advance(w.selection.extend(ctx, w.part, status))
	}
	return w.whole.useSimplex().solve(ctx, limits.after(w.whole.Work()-start))
}

// handOver gives the whole program the part's basis, if there is one.
func (w *workingSet) handOver() {
	if w.part != nil {
		w.whole.useSimplex().SetBasis(w.selection.basis(w.part))
	}
	w.drop()
}

// drop frees the part, and leaves the rest to the whole. w may be nil.
func (w *workingSet) drop() {
	if w != nil {
		w.earlier, w.part, w.selection = w.spent(), nil, nil
	}
}

// current returns the solver that is at work: the part, or else the whole. w may be nil.
func (w *workingSet) current(whole *Solver) *Solver {
	if w == nil || w.part == nil {
		return whole
	}
	return w.part
}

// partModel is the model of a part, while it is built column by column.
type partModel struct {
	mip.Model
	columns sparse.Matrix
}

// newPartModel starts a model with the program's sense and its first rows.
func newPartModel(lp *program.Program, rows int) *partModel {
	m := &partModel{Model: mip.Model{Offset: lp.Offset, RowLower: make([]float64, rows), RowUpper: make([]float64, rows)}}
	if lp.Sign < 0 {
		m.Sense = mip.Maximize
	}
	for i := range rows {
		m.RowLower[i], m.RowUpper[i] = lp.RowBounds(i)
	}
	m.columns.Reset()
	return m
}

// addColumn adds all of column j but its line of the matrix.
func (m *partModel) addColumn(lp *program.Program, j int) {
	lower, upper := lp.ColumnBounds(j)
	m.Cost, m.ColLower, m.ColUpper = append(m.Cost, lp.Sign*lp.ColumnCost(j)), append(m.ColLower, lower), append(m.ColUpper, upper)
}
