// Package cuts finds rows that cut an LP solution off and keep every integer
// solution. Separators propose them to a pool, which chooses those that enter the LP.
// All cuts rest on the bounds at depth 0, so they hold at every node.
package cuts

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/safe"
)

// atBound is the distance within which a value counts as sitting on a bound.
const atBound = 1e-6

// Separator is one family of cuts.
type Separator interface {
	Name() string
	// Separate proposes cuts that the round's point violates, until the round is spent.
	Separate(ctx context.Context, r *Round)
}

// Separators returns a fresh set of all separators, cheap ones first.
func Separators() []Separator {
	return []Separator{&impliedBounds{}, &cliques{}, &oneMachine{}, &networkCuts{}, &aggregation{}, &gomory{}, &zeroHalf{}}
}

// Round is the LP solution to cut off. It numbers the columns and then the
// activities of the LP's rows as one list of variables.
type Round struct {
	Pool *Pool
	// Work counts the entries visited.
	Work int64

	problem *problem.Problem
	domain  *domain.Domain
	lp      *relax.Relaxation
	random  *rand.Rand
	cols    int32
	limit   int64

	// For each variable:
	x, lower, upper []float64
	integral        []bool
	// noise is by how much a solution may miss the variable's bounds, since their numbers were rounded.
	noise []float64
	// For each column, the variable bounds closest to x.
	above, below []nearest

	generator generator
	cut       *safe.Row
	index     []int32
	value     []float64
}

// nearest is a variable bound, by its place in the column's list or -1, and its distance from the point.
type nearest struct {
	at       int32
	distance float64
}

// NewRound returns the state that all rounds of one search share.
func NewRound(p *problem.Problem, d *domain.Domain, lp *relax.Relaxation, random *rand.Rand, policy *params.Set) *Round {
	n := p.NumCols()
	r := &Round{
		Pool: newPool(n, policy), problem: p, domain: d, lp: lp, random: random, cols: int32(n),
		above: make([]nearest, n), below: make([]nearest, n),
		cut: safe.NewRow(n),
	}
	r.generator = generator{Round: r, base: safe.NewRow(n)}
	return r
}

// Begin takes the LP's solution as the point to cut off.
func (r *Round) Begin() {
	r.x = append(append(r.x[:0], r.lp.Values()...), r.lp.RowActivities()...)
	r.lower = append(r.lower[:0], r.domain.RootLower...)
	r.upper = append(r.upper[:0], r.domain.RootUpper...)
	r.integral = append(r.integral[:0], r.problem.Integral...)
	r.noise = r.noise[:0]
	for j := range r.cols {
		r.noise = append(r.noise, max(problem.BoundError(r.lower[j]), problem.BoundError(r.upper[j])))
	}
	for i := range r.lp.NumRows() {
		r.noise = append(r.noise, r.problem.RowError(i, r.x)+r.problem.RowDoubt(i, r.x, r.lower, r.upper))
		_, _, lower, upper := r.lp.Row(i)
		integral := r.lp.IntegralRow(i)
		if integral {
			lower, upper = math.Ceil(lower-atBound), math.Floor(upper+atBound)
		}
		r.lower, r.upper, r.integral = append(r.lower, lower), append(r.upper, upper), append(r.integral, integral)
	}
	for j := range r.cols {
		r.above[j] = r.nearestOf(j, r.problem.Above[j], 1)
		r.below[j] = r.nearestOf(j, r.problem.Below[j], -1)
	}
	r.Work += int64(2 * len(r.x))
}

// nearestOf prefers, among bounds equally near, one whose column is fractional.
func (r *Round) nearestOf(j int32, bounds []problem.VariableBound, sign float64) nearest {
	best := nearest{-1, math.Inf(1)}
	for k, v := range bounds {
		if r.lower[v.By] == r.upper[v.By] {
			continue
		}
		distance := max(0, sign*(v.At(r.x)-r.x[j]))
		if distance < best.distance-atBound || distance <= best.distance+atBound && r.problem.Fractional(r.x[v.By]) {
			best = nearest{int32(k), distance}
		}
	}
	r.Work += int64(len(bounds))
	return best
}

// Allow gives the next separator so much work.
func (r *Round) Allow(work int64) { r.limit = r.Work + work }

func (r *Round) spent(ctx context.Context) bool { return r.Work > r.limit || ctx.Err() != nil }

// slack returns how far variable v is from its nearer simple bound.
func (r *Round) slack(v int32) float64 { return min(r.x[v]-r.lower[v], r.upper[v]-r.x[v]) }

// freedom returns how far column j is from its nearest bound, simple or variable.
func (r *Round) freedom(j int32) float64 {
	return min(r.slack(j), r.above[j].distance, r.below[j].distance)
}
