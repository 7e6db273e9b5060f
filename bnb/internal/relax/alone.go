package relax

import (
	"context"
	"math"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
)

// Proved is the outcome of [SolveAlone].
type Proved struct {
	// Bound is an objective that no point beats: +Inf if there is provably none, and -Inf if nothing is proved.
	Bound float64
	// Values is nil unless an optimum was found.
	Values []float64
	Work   int64
}

// SolveAlone solves a linear program that is no part of a search, from a basis that may be
// nil. Unless its bound passes the cutoff at once, it is solved as exactly as can be, within so much work unless that is 0.
func SolveAlone(ctx context.Context, m *mip.Model, start *mip.Basis, cutoff float64, options lpcore.Options, maxWork int64) Proved {
	p := problem.New(m, nil, options.Tolerances)
	options.Method = lpcore.Dual
	proved := Proved{Bound: math.Inf(-1)}
	r, err := New(ctx, p, domain.New(m, p.Integral, options.Tolerances.Feasibility), options)
	if err != nil || start != nil && r.SetBasis(start) != nil {
		return proved
	}
	r.Allowed = func() int64 { return work.Left(maxWork, r.Work()) }
	status := r.Solve(ctx, 0, math.Inf(1))
	if proved.Bound = r.ProvedBound(status, cutoff); status == mip.Optimal {
		proved.Bound = max(proved.Bound, r.BestBound())
	}
	if proved.Bound <= cutoff && !math.IsInf(proved.Bound, 1) {
		var sharper float64
		status, sharper = r.Sharpen(ctx, cutoff)
		proved.Bound = max(proved.Bound, sharper)
	}
	if status == mip.Optimal {
		proved.Bound, proved.Values = max(proved.Bound, r.BestBound()), r.Values()
	}
	proved.Work = r.Work()
	return proved
}
