package iis

import (
	"context"
	"math"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

const (
	// rayNoise is the share of its terms below which a coefficient of a ray's sum of rows counts as zero.
	// A wrong guess costs time only: each smaller set is solved before it is believed.
	rayNoise = 1e-11
	// Whether the model is feasible is settled at the usual tolerance. Within a ray's support a tighter
	// one holds: in a model that is barely infeasible, dropping any member would hide the violation.
	supportTolerance = 1e-10
)

// linearTester decides sets without integrality, by warm solves of one program.
//
// A ray of the dual simplex method is a row of the tableau, whose nonbasic
// variables are independent. So its support is irreducible but for round-off,
// and most tests only confirm that, with a pivot or two each.
type linearTester struct {
	model   *mip.Model
	kept    *kept
	options Options
	program *program // of a superset of every set to come
	afresh  bool     // a warm solve that fails is followed by cold ones
}

// program is the part of a set, loaded into a solver.
type program struct {
	*part
	solver *lp.Solver
}

func (t *linearTester) load(set Set, tolerance float64) *program {
	p := &program{part: newPart(t.model, set)}
	// The part of a valid model is valid.
	p.solver, _ = lp.NewSolver(&p.Model, lp.Options{Method: lp.Dual, Seed: t.options.Seed, Tolerances: mip.Tolerances{Primal: tolerance}})
	return p
}

func (t *linearTester) tryHarder() bool {
	before := t.afresh
	t.afresh = true
	return !before
}

func (t *linearTester) test(ctx context.Context, set Set) (mip.Status, Set) {
	first := t.program == nil
	if first {
		t.program = t.load(set, 0)
	}
	status := t.program.solve(ctx, set)
	switch {
	case status == mip.Infeasible:
		return status, t.narrow(ctx, set, t.program.support(set, t.program.solver.DualRay()))
	case status == mip.NumericalTrouble && (first || t.afresh):
		return t.solveCold(ctx, set)
	}
	return status, nil
}

// narrow moves from an infeasible set to the support of its ray, for as long as that is infeasible by itself.
func (t *linearTester) narrow(ctx context.Context, set, support Set) Set {
	for support = t.kept.addTo(support); len(support) < len(set); support = t.kept.addTo(support) {
		smaller := t.load(support, supportTolerance)
		if smaller.solve(ctx, support) != mip.Infeasible {
			break
		}
		t.program, set, support = smaller, support, smaller.support(support, smaller.solver.DualRay())
	}
	return set
}

// solveCold tries presolve and each method on a set that the warm solver could not decide.
func (t *linearTester) solveCold(ctx context.Context, set Set) (mip.Status, Set) {
	p := newPart(t.model, set)
	for _, method := range []lp.Method{lp.Dual, lp.Primal, lp.InteriorPoint} {
		result, err := lp.Solve(ctx, &p.Model, lp.Options{Method: method, Seed: t.options.Seed, Threads: t.options.Threads})
		switch {
		case err != nil || result.Status == mip.NumericalTrouble:
		case result.Status == mip.Infeasible:
			return mip.Infeasible, t.narrow(ctx, set, p.support(set, result.DualRay))
		default:
			return result.Status, nil
		}
	}
	return mip.NumericalTrouble, nil
}

func (p *program) solve(ctx context.Context, set Set) mip.Status {
	p.impose(set)
	for i := range p.rows {
		p.solver.SetRowBounds(i, p.RowLower[i], p.RowUpper[i])
	}
	for j := range p.columns {
		p.solver.SetColumnBounds(j, p.ColLower[j], p.ColUpper[j])
	}
	return p.solver.Solve(ctx, lp.Limits{})
}

// support returns the members of set that a dual ray of the part uses: all of them if there is no ray.
func (p *part) support(set Set, ray []float64) Set {
	if ray == nil {
		return set
	}
	return set.where(func(member Member) bool {
		switch member.Kind {
		case RowLower:
			return ray[p.rowPlace[member.Index]] > 0
		case RowUpper:
			return ray[p.rowPlace[member.Index]] < 0
		case ColLower:
			return p.coefficient(ray, member.Index) < 0
		default:
			return p.coefficient(ray, member.Index) > 0
		}
	})
}

// coefficient returns that of column j of the whole in the sum of the rows times the ray.
func (p *part) coefficient(ray []float64, j int) float64 {
	sum, size := 0.0, 0.0
	rows, values := p.Column(p.colPlace[j])
	for k, i := range rows {
		sum, size = sum+ray[i]*values[k], size+math.Abs(ray[i]*values[k])
	}
	if math.Abs(sum) <= rayNoise*size {
		return 0
	}
	return sum
}
