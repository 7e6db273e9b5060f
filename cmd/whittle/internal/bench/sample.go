package bench

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Confidence is the level of an Interval.
const Confidence = 0.95

// Interval is a confidence interval of a ratio. It allows for the choice of seeds, not of models.
type Interval struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// sample is one measure of one solver's runs.
type sample struct {
	shift     float64   // of the geometric mean; 0 for the arithmetic mean
	terms     []float64 // the values, or with a shift log(1 + value/shift)
	instances []string  // of each term
}

func (s *sample) add(instance string, value float64) {
	if s.shift > 0 {
		value = math.Log1p(value / s.shift)
	}
	s.terms, s.instances = append(s.terms, value), append(s.instances, instance)
}

// mean is 0 for an empty sample.
func (s *sample) mean() float64 {
	switch {
	case len(s.terms) == 0:
		return 0
	case s.shift > 0:
		return s.shift * math.Expm1(stat.Mean(s.terms, nil))
	default:
		return stat.Mean(s.terms, nil)
	}
}

// slope is the derivative of log(mean) by any one term.
func (s *sample) slope() float64 {
	mean, count := s.mean(), float64(len(s.terms))
	if s.shift > 0 {
		return (mean + s.shift) / (mean * count)
	}
	return 1 / (mean * count)
}

// ratio divides two means. It is 0 where it is not defined.
func ratio(a, b *sample) float64 {
	if b.mean() == 0 {
		return 0
	}
	return a.mean() / b.mean()
}

// ratioInterval returns a paired t interval for ratio(a, b), or nil unless a
// model has several seeds. The samples are of the same models and seeds.
//
// The delta method makes log(ratio) a sum of one difference for each model and
// seed. The variance of that sum is estimated model by model, with the degrees
// of freedom of Welch and Satterthwaite.
func ratioInterval(a, b *sample) *Interval {
	center := ratio(a, b)
	if center == 0 {
		return nil
	}
	var variance, squares, repeated float64
	for _, differences := range differencesByModel(a, b) {
		if seeds := float64(len(differences)); seeds > 1 {
			part := seeds * stat.Variance(differences, nil)
			variance += part
			squares += part * part / (seeds - 1)
			repeated += seeds
		}
	}
	if repeated == 0 {
		return nil
	}
	if squares == 0 {
		return &Interval{center, center}
	}
	t := distuv.StudentsT{Sigma: 1, Nu: variance * variance / squares}.Quantile((1 + Confidence) / 2)
	// A model with a single seed is taken to vary as the others do.
	factor := math.Exp(t * math.Sqrt(variance*float64(len(a.terms))/repeated))
	if math.IsInf(center*factor, 0) {
		return nil
	}
	return &Interval{center / factor, center * factor}
}

// differencesByModel keeps the models in order, so that sums over them are repeatable.
func differencesByModel(a, b *sample) (differences [][]float64) {
	slopeA, slopeB, places := a.slope(), b.slope(), map[string]int{}
	for k, instance := range a.instances {
		place, seen := places[instance]
		if !seen {
			place, places[instance] = len(differences), len(differences)
			differences = append(differences, nil)
		}
		differences[place] = append(differences[place], slopeA*a.terms[k]-slopeB*b.terms[k])
	}
	return differences
}
