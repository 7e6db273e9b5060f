package simplex

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/mip"
)

// Options configure a Solver.
type Options struct {
	Tolerances mip.Tolerances
	Seed       uint64
	// Primal selects the primal simplex method for a start that is not primal feasible.
	Primal bool
	// Progress, if set, is called now and then with the objective in the model's sense, or NaN if there is none.
	Progress func(objective float64)
}

// Solver holds a basis of one program. It connects the parts and runs the two methods in turn.
type Solver struct {
	lp           *program.Program
	preferPrimal bool
	solved       bool // some Solve has reached an optimum

	tolerances   tolerances
	effort       effort
	budget       budget
	it           iterate
	saved        snapshot
	row          pivotRow
	perturbation perturbation

	dual          dualMethod
	primal        primalMethod
	longEdges     longEdgeSearch
	infeasibility infeasibilityProof
	unboundedness unboundednessProof

	results   Results
	tableau   Tableau
	safeBound SafeBound
}

// New returns a solver for lp with all logicals basic. It reorders the entries
// within the rows of lp, so a program can have only one Solver.
func New(lp *program.Program, options Options) *Solver {
	s := &Solver{lp: lp, preferPrimal: options.Primal}
	it, t, e := &s.it, &s.tolerances, &s.effort
	s.tolerances = tolerances{lp: lp, longEdgesMatter: true}
	s.tolerances.set(options.Tolerances.OrDefaults())
	s.budget = budget{effort: e, factor: &it.factor}
	if options.Progress != nil {
		s.budget.report = func() { options.Progress(s.objectiveToReport()) }
	}
	it.init(lp, t, e, s.budget.shouldStop)
	s.row = pivotRow{lp: lp, basis: &it.basis, effort: e}
	s.row.resize(lp.NumVariables())
	s.perturbation = perturbation{it: it, random: rand.New(rand.NewPCG(options.Seed, 0))}

	s.infeasibility = infeasibilityProof{
		lp: lp, bounds: &it.bounds, tolerances: t, values: &it.values, sum: &s.row, multipliers: &it.factor.scratch,
	}
	s.unboundedness = unboundednessProof{lp: lp, bounds: &it.bounds, tolerances: t, basis: &it.basis, effort: e}
	s.dual = dualMethod{
		it: it, row: &s.row, perturbation: &s.perturbation, proof: &s.infeasibility, budget: &s.budget,
		pricing: dualPricing{values: &it.values, weights: &it.weights, effort: e},
		ratio:   dualRatioTest{bounds: &it.bounds, tolerances: t, basis: &it.basis, costs: &it.costs, effort: e},
	}
	s.primal = primalMethod{
		it: it, row: &s.row, perturbation: &s.perturbation, budget: &s.budget,
		infeasibility: &s.infeasibility, unboundedness: &s.unboundedness,
		pricing: devexPricing{basis: &it.basis, costs: &it.costs, effort: e},
		ratio:   primalRatioTest{bounds: &it.bounds, tolerances: t, basis: &it.basis, values: &it.values, effort: e},
	}
	s.longEdges = longEdgeSearch{it: it, ratio: &s.primal.ratio}

	s.results = Results{it: it, infeasibility: &s.infeasibility, unboundedness: &s.unboundedness}
	s.tableau = Tableau{it: it, sum: &s.row}
	s.safeBound = SafeBound{it: it}
	return s
}

// objectiveToReport is the objective of the iterate, or NaN while artificial bounds are in force.
func (s *Solver) objectiveToReport() float64 {
	if s.dual.inPhaseOne {
		return math.NaN()
	}
	before := s.effort // a report must not change the course of the solve
	objective := s.lp.ModelObjective(s.it.trueObjective())
	s.effort = before
	return objective
}

// UsePrimal changes Options.Primal.
func (s *Solver) UsePrimal(primal bool) { s.preferPrimal = primal }

// Results returns the solver's view of its solution, which always shows the current one.
func (s *Solver) Results() *Results { return &s.results }

// Tableau returns the solver's view of its tableau.
func (s *Solver) Tableau() *Tableau { return &s.tableau }

// SafeBound returns the solver's source of bounds that allow for round-off.
func (s *Solver) SafeBound() *SafeBound { return &s.safeBound }

// Iterations returns the number of iterations so far.
func (s *Solver) Iterations() int64 { return s.effort.iterations }

// Work returns the effort so far, about one unit for each nonzero touched.
func (s *Solver) Work() int64 { return s.budget.work() }

// Infeasibilities counts the basic variables that the last Solve left outside their bounds.
func (s *Solver) Infeasibilities() int { return s.it.values.countInfeasible() }

// ColStatus returns the place of column j in the basis.
func (s *Solver) ColStatus(j int) mip.BasisStatus { return s.it.basis.status[j] }

// RowStatus returns the place of row i in the basis.
func (s *Solver) RowStatus(i int) mip.BasisStatus { return mirror(s.it.basis.status[s.lp.NumCols+i]) }

// Statuses returns the places of all variables. That of a logical mirrors its row's.
func (s *Solver) Statuses() []mip.BasisStatus { return s.it.basis.status }

// MovableColumns yields, in order, the nonbasic columns that are not fixed.
func (s *Solver) MovableColumns(yield func(int32) bool) {
	s.it.prepare()
	for j := range s.it.basis.eachPriced {
		if !s.lp.IsColumn(j) || !yield(j) {
			return
		}
	}
}

// Basis returns a copy of the basis.
func (s *Solver) Basis() *mip.Basis {
	s.it.prepare()
	return s.it.basis.export()
}

// SetBasis starts the next Solve from b, which has the right lengths.
func (s *Solver) SetBasis(b *mip.Basis) {
	s.it.setBasis(b)
	s.results.forget()
}

// Forget makes all logicals basic, as they were before the first Solve.
func (s *Solver) Forget() {
	it, lp := &s.it, s.lp
	slack := &mip.Basis{Cols: make([]mip.BasisStatus, lp.NumCols), Rows: slices.Repeat([]mip.BasisStatus{mip.Basic}, lp.NumRows)}
	for j := range slack.Cols {
		slack.Cols[j] = it.basis.nearerBound(int32(j), 0)
	}
	s.SetBasis(slack)
	it.weights.resetAll()
	it.warm = false
}

// Save remembers the basis and all that follows from it.
func (s *Solver) Save() { s.saved.save(&s.it) }

// Restore returns to the state of the last Save. The program must be as it was then:
// its bounds restored, and its rows and costs untouched.
func (s *Solver) Restore() {
	s.saved.restore(&s.it)
	s.results.forget()
}
