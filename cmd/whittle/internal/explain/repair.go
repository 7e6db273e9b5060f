package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/iis"
	"github.com/whittle/whittle/mip"
)

// Change is one of a repair, by name.
type Change struct {
	// Kind is "row" or "column", and End "lower" or "upper".
	Kind string  `json:"kind"`
	Name string  `json:"name"`
	End  string  `json:"end"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
	By   float64 `json:"by"`
}

func (c Change) String() string {
	what := "side"
	if c.Kind == "column" {
		what = "bound"
	}
	return fmt.Sprintf("%s: %s %s from %.12g to %.12g, by %.9g", c.Name, c.End, what, c.From, c.To, c.By)
}

// Changes names those of a repair of m, the largest first.
func Changes(m *mip.Model, repair *iis.Repaired) []Change {
	changes := []Change{}
	for _, c := range repair.Changes {
		named := Change{Kind: "column", Name: m.ColName(c.Index), End: "lower", From: c.From + 0, To: c.To + 0, By: math.Abs(c.To - c.From)}
		if c.Kind == iis.RowLower || c.Kind == iis.RowUpper {
			named.Kind, named.Name = "row", m.RowName(c.Index)
		}
		if c.Kind == iis.RowUpper || c.Kind == iis.ColUpper {
			named.End = "upper"
		}
		changes = append(changes, named)
	}
	slices.SortStableFunc(changes, func(a, b Change) int { return cmp.Compare(b.By, a.By) })
	return changes
}

// RepairVerdict says in a sentence what a repair has found.
func RepairVerdict(r *iis.Repaired) string {
	switch {
	case r.Status == mip.Infeasible:
		return "There is no repair: integrality, the logical constraints and what is kept cannot all hold."
	case r.Model == nil:
		return fmt.Sprintf("No repair was found: the status is %v.", r.Status)
	case len(r.Changes) == 0:
		return "The model is feasible, so it needs no repair."
	case r.Status == mip.Optimal:
		return fmt.Sprintf("The least total violation that makes the model feasible is %.9g.", r.Violation)
	}
	return fmt.Sprintf("A total violation of %.9g makes the model feasible. At least %.9g is needed; the search ended there (%v).", r.Violation, r.Bound, r.Status)
}

// Step is how fast a column moves along a ray.
type Step struct {
	Name string  `json:"name"`
	Rate float64 `json:"rate"`
}

func (s Step) String() string { return fmt.Sprintf("%s %+.6g", s.Name, s.Rate) }

// Ray returns the columns of m that a ray moves, the fastest first, and at a rate of 1.
func Ray(m *mip.Model, ray []float64) (steps []Step) {
	const noise = 1e-9
	fastest := 0.0
	for _, rate := range ray {
		fastest = max(fastest, math.Abs(rate))
	}
	for j, rate := range ray {
		if math.Abs(rate) > noise*fastest {
			steps = append(steps, Step{m.ColName(j), rate / fastest})
		}
	}
	slices.SortStableFunc(steps, func(a, b Step) int { return cmp.Compare(math.Abs(b.Rate), math.Abs(a.Rate)) })
	return steps
}
