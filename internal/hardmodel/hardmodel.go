package hardmodel

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// objectiveMargin is the error allowed in an objective, relative to max(1, |optimum|).
const objectiveMargin = 1e-6

// Family is one kind of hard numbers.
type Family struct {
	Name     string
	generate func(g *generator) *mip.Model
}

// Families lists the kinds.
func Families() []Family {
	return []Family{
		{"fixed-charge", fixedCharge},
		{"disjunctions", disjunctions},
		{"penalties", penalties},
		{"far-bounds", farBounds},
		{"scaled", scaled},
		{"mixed-units", mixedUnits},
		{"chain", chain},
		{"parallel-rows", parallelRows},
		{"parallel-columns", parallelColumns},
	}
}

// Case is a model with the truth about it.
type Case struct {
	Model *mip.Model
	Truth testmodel.Answer
}

// LP returns the linear program that the seed selects.
func (f Family) LP(seed uint64) Case { return solved(f.generate(newGenerator(seed)).Relaxation()) }

// MIP returns the mixed-integer program that the seed selects.
func (f Family) MIP(seed uint64) Case { return solved(f.generate(newGenerator(seed))) }

func solved(m *mip.Model) Case { return Case{m, testmodel.Solve(m)} }

// Judge returns an error if a solver's status or solution, found with no gap, claims
// anything false. NumericalTrouble claims nothing. A point within the tolerances
// is a fair answer even if it beats the exact optimum, or if there is no exact point.
func (c Case) Judge(status mip.Status, solution *mip.Solution) error {
	truth := c.Truth
	switch {
	case status == mip.NumericalTrouble || truth.Status == mip.Unknown:
		return nil
	case status == mip.Optimal && truth.Status != mip.Unbounded:
		return c.judgePoint(solution.Values)
	case status == mip.Unbounded && truth.Status == mip.Infeasible && solution != nil:
		return mip.Check(c.Model, solution.Values, mip.Tolerances{})
	case status != truth.Status:
		return fmt.Errorf("the status is %v, want %v (objective %v at %v)", status, truth.Status, truth.Objective, truth.Values)
	}
	return nil
}

func (c Case) judgePoint(x []float64) error {
	const roundOff = 1e-13
	m, truth := c.Model, c.Truth
	if err := mip.Check(m, x, mip.Tolerances{}); err != nil || truth.Status == mip.Infeasible {
		return err
	}
	margin := objectiveMargin * max(1, math.Abs(truth.Objective))
	for j, cost := range m.Cost {
		margin += roundOff * math.Abs(cost) * (math.Abs(x[j]) + math.Abs(truth.Values[j]))
	}
	if got := m.Objective(x); m.Sense.Sign()*(got-truth.Objective) > margin {
		return fmt.Errorf("the objective is %v at %v, want %v at %v", got, x, truth.Objective, truth.Values)
	}
	return nil
}

// generator is a model in the making, with its random stream.
type generator struct {
	mip.Builder
	*rand.Rand
}

func newGenerator(seed uint64) *generator { return &generator{Rand: rand.New(rand.NewPCG(seed, 7))} }

func (g *generator) model() *mip.Model {
	m, err := g.Model()
	if err != nil {
		panic(err) // a mistake in a generator
	}
	return m
}

// integral returns an integer from least to most.
func (g *generator) integral(least, most int) float64 { return float64(least + g.IntN(most-least+1)) }

func (g *generator) powerOfTen(least, most int) float64 {
	return math.Pow10(int(g.integral(least, most)))
}

func (g *generator) powerOfTwo(least, most int) float64 { return math.Exp2(g.integral(least, most)) }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

// plain returns a well-scaled, degenerate model to be made hard.
func (g *generator) plain() *mip.Model { return testmodel.Random(g.Uint64(), testmodel.Options{}) }
