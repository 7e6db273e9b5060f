package cuts

import "context"

// impliedBounds proposes the variable bounds that the point violates.
type impliedBounds struct{}

func (*impliedBounds) Name() string { return "implied-bound" }

func (*impliedBounds) Separate(_ context.Context, r *Round) {
	for j := range r.cols {
		for _, v := range r.problem.Above[j] {
			if r.x[j] > v.At(r.x)+atBound {
				r.proposeRow([]int32{j, v.By}, []float64{1, -v.Slope}, v.Constant)
			}
		}
		for _, v := range r.problem.Below[j] {
			if r.x[j] < v.At(r.x)-atBound {
				r.proposeRow([]int32{j, v.By}, []float64{-1, v.Slope}, -v.Constant)
			}
		}
	}
}
