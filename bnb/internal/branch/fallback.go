package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/safe"
)

// Finding is what [NearIntegral] found to branch on.
type Finding int

// The findings.
const (
	// Fraction is a column with a fraction, however slight.
	Fraction Finding = iota
	// NoFraction is a column whose value is exactly integral.
	NoFraction
	// AllFixed means that no integral column is free.
	AllFixed
	// TooLarge means that each free one is too large for a float to tell its neighbours apart.
	TooLarge
)

// NearIntegral chooses a column at a point that is integral within the tolerance, but does not
// close its node. It takes the column whose fraction moves a row or the objective most.
func NearIntegral(p *problem.Problem, d *domain.Domain, x []float64) (c Candidate, found Finding) {
	found, largest := AllFixed, -1.0
	for j := range int32(len(x)) {
		if !p.Integral[j] || d.Fixed(j) {
			continue
		}
		if found == AllFixed {
			found = TooLarge
		}
		v := min(max(x[j], d.Lower[j]), d.Upper[j])
		off := math.Abs(v - math.Round(v))
		// Among columns with no fraction, the heaviest is the likeliest to hide one.
		leak := (off + safe.Epsilon*safe.Epsilon) * largestEntry(p, j)
		if leak > largest && math.Abs(v) < safe.MaxInteger/2 {
			c, found, largest = Candidate{Col: j, Value: math.Floor(min(v, d.Upper[j]-1)) + 0.5}, Fraction, leak
			if off == 0 {
				found = NoFraction
			}
		}
	}
	return c, found
}

func largestEntry(p *problem.Problem, j int32) float64 {
	largest := math.Abs(p.Cost[j])
	_, values := p.Column(int(j))
	for _, a := range values {
		largest = max(largest, math.Abs(a))
	}
	return largest
}

// Bisect chooses the middle of the widest fractional column, so that a node that keeps shrinking a little gets somewhere.
func Bisect(d *domain.Domain, x []float64, fractional []int32) Candidate {
	j := slices.MaxFunc(fractional, func(a, b int32) int { return cmp.Compare(d.Upper[a]-d.Lower[a], d.Upper[b]-d.Lower[b]) })
	far := 2*math.Abs(x[j]) + 2
	lower, upper := max(d.Lower[j], -far), min(d.Upper[j], far)
	return Candidate{Col: j, Value: math.Floor((lower+upper)/2) + 0.5}
}
