package crossover

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/lpcore/ipm"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

const nonbasic = -1

// Result is a basis and the effort to find it.
type Result struct {
	Basis          *mip.Basis
	Pushes, Pivots int
	Work           int64
}

// state is the problem as [A I]·x = 0, in the scaling of the interior point.
// The last variables, the logicals, are the negated activities of the rows.
type state struct {
	n, m         int
	rows         sparse.Matrix
	columns      lu.Columns
	lower, upper []float64

	value, reducedCost []float64
	basic              []int32 // by position
	position           []int32 // by variable

	factor          lu.Factor
	column, inverse lu.Vector // B⁻¹ times a column, and a row of B⁻¹
	row             lu.Vector // inverse times [A I], at the nonbasic variables
	ratio           ratioTest
	meter           work.Meter

	Result
}

// Run finds a basis from an optimal or nearly optimal point, within the meter's limit.
// The only errors are that of the context and work.ErrLimit.
func Run(ctx context.Context, p *ipm.Problem, point *ipm.Result, meter work.Meter) (Result, error) {
	s := newState(p, point)
	s.meter = meter
	err := s.run(ctx)
	s.Work += s.factor.Work
	return s.Result, err
}

func (s *state) run(ctx context.Context) error {
	s.factor.Stop = func() bool { return ctx.Err() != nil }
	if err := halt.Steps(ctx, s.startBasis); err != nil {
		return err
	}
	if err := s.pushAll(ctx, s.needsDualPush, s.pushDual); err != nil {
		return err
	}
	if err := s.pushAll(ctx, s.needsPrimalPush, s.pushPrimal); err != nil {
		return err
	}
	s.Basis = s.statuses()
	return ctx.Err() // a factorisation may have been cut short
}

func newState(p *ipm.Problem, point *ipm.Result) *state {
	n, m, unit := len(p.Cost), len(p.RowLower), point.Units
	s := &state{
		n: n, m: m, lower: make([]float64, n+m), upper: make([]float64, n+m),
		value: make([]float64, n+m), reducedCost: make([]float64, n+m), position: slices.Repeat([]int32{nonbasic}, n+m),
	}
	scaled, activity := p.Columns.Clone(), make([]float64, m)
	for j, x := range point.Values {
		index, value := scaled.Line(j)
		for k, i := range index {
			activity[i] += value[k] * x
			value[k] *= unit[j] / unit[n+int(i)]
		}
		s.round(j, p.ColLower[j], p.ColUpper[j], x, point.ReducedCosts[j], point)
	}
	for i, dual := range point.Duals {
		s.round(n+i, -p.RowUpper[i], -p.RowLower[i], -activity[i], -dual, point)
	}
	s.columns, s.rows = lu.ColumnsOf(&scaled), scaled.Transpose(m)
	s.column.Resize(m)
	s.inverse.Resize(m)
	s.row.Resize(n + m)
	s.Work = 4 * int64(len(scaled.Index)+n+m)
	return s
}

// round scales variable j and zeroes either its reduced cost or its distance
// from the bound that the reduced cost points at, whichever is smaller.
func (s *state) round(j int, lower, upper, x, reduced float64, point *ipm.Result) {
	unit := point.Units[j]
	lower, upper, reduced = lower/unit, upper/unit, reduced*unit/point.CostUnit
	x = min(max(x/unit, lower), upper)
	switch {
	case reduced > 0 && x-lower <= reduced:
		x = lower
	case reduced < 0 && upper-x <= -reduced:
		x = upper
	default:
		reduced = 0
	}
	s.lower[j], s.upper[j], s.value[j], s.reducedCost[j] = lower, upper, x, reduced
}

func (s *state) inside(j int32) bool { return s.lower[j] < s.value[j] && s.value[j] < s.upper[j] }

// target is where j rests if it is nonbasic: at the nearer bound, or at zero if it has none.
func (s *state) target(j int32) float64 {
	switch below, above := s.value[j]-s.lower[j], s.upper[j]-s.value[j]; {
	case above < below:
		return s.upper[j]
	case math.IsInf(below, 1):
		return 0
	default:
		return s.lower[j]
	}
}

func (s *state) statuses() *mip.Basis {
	all := make([]mip.BasisStatus, s.n+s.m)
	for j := range int32(len(all)) {
		switch target := s.target(j); {
		case s.position[j] != nonbasic:
			all[j] = mip.Basic
		case target != s.lower[j] && target != s.upper[j]:
			all[j] = mip.AtZero
		case (target == s.lower[j]) == (int(j) < s.n):
			all[j] = mip.AtLower
		default:
			all[j] = mip.AtUpper
		}
	}
	return &mip.Basis{Cols: all[:s.n:s.n], Rows: all[s.n:]}
}
