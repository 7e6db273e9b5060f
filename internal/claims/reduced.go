package claims

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// unseenViolation is a tenth of the simplex method's tolerance. A reduced model
// whose rounded numbers miss a point by no more than this still holds it for a solver.
const unseenViolation = 1e-8

// Postsolve maps a point of a reduced model to the case's model.
type Postsolve func(reduced []float64) ([]float64, error)

// JudgeReduced returns a fault if a reduced model has lost the best point's objective, or has a
// solution that postsolves badly. It asks only the oracle, and passes what that cannot finish.
func (c *Case) JudgeReduced(ctx context.Context, reduced *mip.Model, postsolve Postsolve) *Fault {
	oracle, p := testmodel.Oracle{MaxNodes: oracleNodes}, problemOf(reduced)
	status, x := oracle.BestPoint(ctx, reduced)
	if x != nil {
		if fault := c.judgePostsolved(p, x, postsolve); fault != nil {
			return fault
		}
	}
	// The worst point lies on other rows than the best one does.
	worst := *reduced
	worst.Sense = mip.Maximize - reduced.Sense
	if _, y := (testmodel.Oracle{MaxNodes: oracleNodes / 10}).BestPoint(ctx, &worst); y != nil {
		if fault := c.judgePostsolved(p, y, postsolve); fault != nil && fault.Kind != FalseObjective {
			return fault
		}
	}
	if c.judgeOptimum(p, status, x) == nil {
		return nil
	}
	if status, x = oracle.BestPoint(ctx, p.widened(unseenViolation).model()); status == mip.Optimal {
		// The widening may admit other integers or logical choices, but must not improve their objective.
		fixed, err := reduced.Fixed(Point(x).Floats())
		if err != nil {
			return &Fault{Failure, err.Error()}
		}
		if _, y := oracle.BestPoint(ctx, fixed); y != nil {
			x = y
		}
	}
	return c.judgeOptimum(p, status, x)
}

func (c *Case) judgeOptimum(reduced *problem, status mip.Status, x Point) *Fault {
	if status != mip.Optimal {
		return c.Judge(Claim{Status: status, Bound: -c.given.sense.Sign() * infinity}, Gap{})
	}
	value, _ := reduced.objective(x)
	return c.Judge(Claim{Bound: float(value)}, Gap{})
}

func (c *Case) judgePostsolved(reduced *problem, x Point, postsolve Postsolve) *Fault {
	values, err := postsolve(x.Floats())
	if err != nil {
		return &Fault{Failure, err.Error()}
	}
	if fault := c.JudgePoint(values); fault != nil {
		return fault
	}
	promised, reducedTerms := reduced.objective(x)
	value, terms := c.given.objective(c.given.rounded(values))
	terms = max(terms, reducedTerms)
	if by := c.given.worseBy(value, promised); by > c.closedGap(terms)+c.forgiven(terms) {
		return &Fault{FalseObjective, fmt.Sprintf("postsolve makes %v worse by %g", float(promised), by)}
	}
	return nil
}

func problemOf(m *mip.Model) *problem {
	p := &problem{sense: m.Sense, offset: m.Offset, rows: make([]row, m.NumRows())}
	p.logical = mip.Model{SOS: m.SOS, Indicators: m.Indicators, Semicontinuous: m.Semicontinuous}
	for i := range p.rows {
		p.rows[i] = row{lower: m.RowLower[i], upper: m.RowUpper[i]}
	}
	for j, cost := range m.Cost {
		p.addColumn(column{m.ColLower[j], m.ColUpper[j], cost, m.Integer[j]})
		rows, values := m.Column(j)
		for k, i := range rows {
			p.rows[i].coefs[j] = values[k]
		}
	}
	return p
}

// widened moves the sides outwards by at least margin, but for those of all-integer rows.
func (p *problem) widened(margin float64) *problem {
	q := p.clone()
	for i, r := range q.rows {
		if !q.allInteger(r) {
			q.rows[i].lower, q.rows[i].upper = math.Nextafter(r.lower-margin, -infinity), math.Nextafter(r.upper+margin, infinity)
		}
	}
	return q
}

func (p *problem) withIntegersAt(x Point) *problem {
	fixed := p.clone()
	for j, v := range x {
		if col := &fixed.cols[j]; col.integer {
			col.lower, col.upper = float(v), float(v)
		}
	}
	return fixed
}

// Tightened returns the case as a restart might meet it: some bounds have moved
// towards the best point, which stays feasible. It returns nil if there is no such point.
// The result is only for judging, since the oracle would not know of the new bounds.
func (c *Case) Tightened() *Case {
	if c.best == nil || c.MayBeUnbounded() {
		return nil
	}
	d := dice{rand.New(rand.NewPCG(c.Seed, 3))}
	tight := *c
	tight.given = c.given.clone()
	for _, j := range d.Perm(len(c.best))[:d.count(1, (len(c.best)+1)/2)] {
		col := &tight.given.cols[j]
		below := float(new(big.Rat).SetInt(new(big.Int).Div(c.best[j].Num(), c.best[j].Denom())))
		above, room := below, d.oneOf(0, 0, 1, 30, 1e5)
		if !c.best[j].IsInt() {
			above++
		}
		if !col.integer {
			room *= d.Float64()
		}
		if !d.oneIn(3) {
			col.lower = max(col.lower, below-room)
		}
		if !d.oneIn(3) {
			col.upper = min(col.upper, above+room)
		}
	}
	tight.Model = tight.given.model()
	tight.Model.Name = c.Model.Name + "-tightened"
	return &tight
}
