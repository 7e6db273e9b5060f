package lp

import (
	"fmt"
	"slices"

	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/mip"
)

// Method is an algorithm for linear programs.
type Method int

// The methods.
const (
	Auto Method = iota // chosen from the model
	Dual
	Primal
	InteriorPoint
	// FirstOrder needs no factorisation, but is slow to give many digits. A crossover finishes from its point.
	FirstOrder
)

// String returns the method as the command line names it.
func (m Method) String() string {
	names := [...]string{"auto", "dual", "primal", "ipm", "pdlp"}
	if m < 0 || int(m) >= len(names) {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return names[m]
}

// MarshalText makes a Method appear by name in JSON.
func (m Method) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText is the inverse of MarshalText.
func (m *Method) UnmarshalText(text []byte) error {
	for method := Auto; method <= FirstOrder; method++ {
		if method.String() == string(text) {
			*m = method
			return nil
		}
	}
	return fmt.Errorf("%q is not a method; choose auto, dual, primal, ipm or pdlp", text)
}

// Options configure [Solve] and [NewSolver]. The zero value is the default.
type Options struct {
	Method     Method
	Tolerances mip.Tolerances
	// Seed varies the random perturbations, and with them the path to the optimum.
	Seed uint64
	// Threads is the most that presolve and the interior-point method may use. The simplex method uses one.
	Threads int
	// NoPresolve makes Solve work on the model as given. A Solver always does.
	NoPresolve bool
	// NoCrossover leaves an interior-point solution as it is, without a basis.
	NoCrossover bool
	// StartBasis, unless nil, is where the simplex method starts, on the model as given: presolve would lose more than
	// it saves. It may be from before the model changed or grew. Later columns start nonbasic, and later rows basic.
	StartBasis *mip.Basis
	// WorkLimit, unless 0, ends Solve with mip.WorkLimit once Result.Work has reached it.
	WorkLimit int64
	// Progress, if set, is called now and then during a solve. It does not change the solve's course.
	Progress func(Progress)
}

// Progress is the state of a solve.
type Progress struct {
	SimplexIterations, InteriorIterations int64
	// Objective is that of the iterate, which need not be feasible, in the model's own sense. It may be NaN.
	Objective float64
}

func (o *Options) validate(m *mip.Model) error {
	if b := o.StartBasis; b != nil && (len(b.Cols) > m.NumCols() || len(b.Rows) > m.NumRows()) {
		return fmt.Errorf("the start basis has %d columns and %d rows, and the model only %d and %d", len(b.Cols), len(b.Rows), m.NumCols(), m.NumRows())
	}
	if o.StartBasis != nil && o.Method > Primal {
		return fmt.Errorf("the method %v cannot start from a basis", o.Method)
	}
	if o.Method < Auto || o.Method > FirstOrder {
		return fmt.Errorf("%v is not a method", o.Method)
	}
	if t := o.Tolerances; !(t.Primal >= 0 && t.Primal < 1 && t.Dual >= 0 && t.Dual < 1) {
		return fmt.Errorf("the primal and dual tolerances %v and %v are not both between 0 and 1", t.Primal, t.Dual)
	}
	return nil
}

// core returns the options of a solve that follows those counted in earlier.
func (o *Options) core(earlier *Result) lpcore.Options {
	method := [...]lpcore.Method{
		Auto: lpcore.Auto, Dual: lpcore.Dual, Primal: lpcore.Primal, InteriorPoint: lpcore.InteriorPoint, FirstOrder: lpcore.FirstOrder,
	}[o.Method]
	options := lpcore.Options{Method: method, Tolerances: o.Tolerances, Seed: o.Seed, Threads: o.Threads, NoCrossover: o.NoCrossover}
	if report := o.Progress; report != nil {
		options.Progress = func(simplex, interior int64, objective float64) {
			report(Progress{earlier.SimplexIterations + simplex, earlier.InteriorIterations + interior, objective})
		}
	}
	return options
}

// Limits end one [Solver.Solve] early. The zero value sets none.
type Limits struct {
	// Iterations, if positive, is the most that the call may take.
	Iterations int
	// With HasCutoff, the call may end as soon as the optimum is proved worse
	// than Cutoff, which is in the model's own sense, offset included.
	Cutoff    float64
	HasCutoff bool
}

// extended returns a basis with a status for each column and row of m.
func extended(b *mip.Basis, m *mip.Model) *mip.Basis {
	return &mip.Basis{
		Cols: slices.Concat(b.Cols, slices.Repeat([]mip.BasisStatus{mip.AtLower}, m.NumCols()-len(b.Cols))),
		Rows: slices.Concat(b.Rows, slices.Repeat([]mip.BasisStatus{mip.Basic}, m.NumRows()-len(b.Rows))),
	}
}
