package relax

import (
	"math"
	"testing"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// fixedCharges has flows that meet demands in a ring, each behind a binary that only integrality keeps in the model.
func fixedCharges(t *testing.T) *mip.Model {
	t.Helper()
	const size = 31
	var b mip.Builder
	flows := make([]mip.Var, size)
	for k := range flows {
		flows[k] = b.Continuous("", 0, math.Inf(1), 1)
		b.AtMost("", 0, flows[k].Times(1), b.Binary("", float64(5+k%7)).Times(-20))
	}
	for k := range flows {
		b.AtLeast("", float64(3+k%5), flows[k].Times(1), flows[(k+1)%size].Times(2), flows[(k+5)%size].Times(1.5))
	}
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAPresolvedStartLeavesTheLPNothingToDo(t *testing.T) {
	solve := func(presolved bool) *Relaxation {
		p := problem.New(fixedCharges(t), nil, mip.Tolerances{}.OrDefaults())
		r, err := New(t.Context(), p, domain.New(p.Model, p.Integral, p.Tolerances.Feasibility), lpcore.Options{Method: lpcore.Dual})
		if err != nil {
			t.Fatal(err)
		}
		r.PresolveNext = presolved
		if status := r.Solve(t.Context(), 0, math.Inf(1)); status != mip.Optimal {
			t.Fatal(status)
		}
		return r
	}
	plain, presolved := solve(false), solve(true)
	if !testmodel.Near(presolved.Objective(), plain.Objective()) {
		t.Errorf("the objective is %v, and without presolve %v", presolved.Objective(), plain.Objective())
	}
	if own, all := presolved.Solver.Iterations(), presolved.Iterations(); own > 0 || all == 0 || all >= plain.Iterations() {
		t.Errorf("%d of %d iterations are the LP's own; without presolve it takes %d", own, all, plain.Iterations())
	}
}
