package constraint

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Lazy stands for rows that are too many to list. It asks a callback for
// those that a candidate solution violates, and keeps what it is given.
type Lazy struct {
	ask        func(x []float64) []mip.Row
	tolerances mip.Tolerances
	// cols counts the columns that the callback knows, which come first.
	cols int
	rows []mip.Row
}

// NewLazy returns the constraint of a callback over the first cols columns. No two calls of it overlap, whatever the threads.
func NewLazy(ask func(x []float64) []mip.Row, cols int, tolerances mip.Tolerances) *Lazy {
	var turn sync.Mutex
	return &Lazy{tolerances: tolerances, cols: cols, ask: func(x []float64) []mip.Row {
		turn.Lock()
		defer turn.Unlock()
		return ask(slices.Clone(x[:cols]))
	}}
}

// Check asks the callback only if the known rows hold.
func (l *Lazy) Check(x []float64) (bool, error) {
	violated := func(row mip.Row) bool { return !row.Holds(x, l.tolerances) }
	if slices.ContainsFunc(l.rows, violated) {
		return false, nil
	}
	before := len(l.rows)
	for _, row := range l.ask(x) {
		if err := ValidateRow(row, l.cols); err != nil {
			return false, fmt.Errorf("lazy row %q: %w", row.Name, err)
		}
		if violated(row) {
			l.rows = append(l.rows, mip.Between(row.Lower, row.Upper, row.Terms...))
		}
	}
	return len(l.rows) == before, nil
}

// ValidateRow checks a row that a callback has returned for a model with so many columns.
func ValidateRow(row mip.Row, cols int) error {
	if !(row.Lower < mip.Infinity && row.Upper > -mip.Infinity) {
		return fmt.Errorf("its sides are %v and %v", row.Lower, row.Upper)
	}
	for _, term := range row.Terms {
		if term.Var < 0 || int(term.Var) >= cols {
			return fmt.Errorf("column %d is not in the model", term.Var)
		}
		if !(math.Abs(term.Coef) < mip.Infinity) {
			return fmt.Errorf("column %d has the coefficient %v", term.Var, term.Coef)
		}
	}
	return nil
}

// Locks locks every column both ways, since any row may still come.
func (*Lazy) Locks(int) (down, up bool) { return true, true }

// Clone shares the callback, and copies the rows that are known.
func (l *Lazy) Clone() Constraint { return &Lazy{l.ask, l.tolerances, l.cols, slices.Clone(l.rows)} }

// Handler returns a handler that turns the known rows into cuts.
func (l *Lazy) Handler(s *stage.Stage, d *domain.Domain) Handler {
	return &lazyHandler{lazy: l, columns: s.Columns, domain: d}
}

type lazyHandler struct {
	lazy    *Lazy
	columns *stage.Columns
	domain  *domain.Domain
	// cuts stand for the first translated rows of lazy.
	cuts       []*relax.Cut
	translated int
	infeasible bool
}

func (*lazyHandler) Propagate([]*tree.Node) []Deduction { return nil }

// Split leaves every ray alone: the model must be bounded without its lazy rows.
func (*lazyHandler) Split([]float64) [][]domain.Bound { return nil }

func (h *lazyHandler) Enforce(x []float64) Enforcement {
	violated := violatedRows(h.Rows(), x, h.lazy.tolerances.Primal, h.domain)
	return Enforcement{Infeasible: h.infeasible, Cuts: violated}
}

func (h *lazyHandler) Rows() []*relax.Cut {
	for _, row := range h.lazy.rows[h.translated:] {
		h.translate(row)
	}
	h.translated = len(h.lazy.rows)
	return h.cuts
}

// translate turns each side of a row into a cut over the presolved columns.
func (h *lazyHandler) translate(row mip.Row) {
	sum, constant := sparse.NewAccumulator(len(h.domain.Lower)), 0.0
	for _, term := range row.Terms {
		index, value, shift := h.columns.Of(int(term.Var))
		sum.AddLine(index, value, term.Coef)
		constant += term.Coef * shift
	}
	for k, side := range [2]float64{row.Upper, -row.Lower} {
		sign := float64(1 - 2*k)
		cut := &relax.Cut{Side: safe.AddUp(side, -sign*constant)}
		for _, j := range sum.Index {
			if sum.Value[j] != 0 {
				cut.Index, cut.Value = append(cut.Index, j), append(cut.Value, sign*sum.Value[j])
			}
		}
		if len(cut.Index) == 0 {
			h.infeasible = h.infeasible || cut.Side < -h.lazy.tolerances.Feasibility
		} else if !math.IsInf(side, 1) {
			h.cuts = append(h.cuts, cut)
		}
	}
}
