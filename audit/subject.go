package audit

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/exact"
	"github.com/whittle/whittle/mip"
)

const (
	// tolerance is that of a feasible point, as everywhere in Whittle.
	tolerance = 1e-6
	// probeRadius boxes in a model so that every probe has an optimum.
	probeRadius = 256
	// randomProbes is the number of probes with random costs in a thorough audit.
	randomProbes = 4
)

// subject is a model with what is known of it without presolve.
type subject struct {
	model  *mip.Model
	solver solver
	truth  answer
	// points are feasible, and are carried through presolve.
	points [][]float64
	// reference is the one among them that was given or searched for, or nil.
	reference []float64
	// thorough asks for every probe, and not just the first.
	thorough bool
}

// enumerated returns nil if the model is too large or too hard to enumerate.
func enumerated(ctx context.Context, m *mip.Model, thorough bool) *subject {
	if max(m.NumRows(), m.NumCols()) > exactSize || !hasFewChoices(m) {
		return nil
	}
	s := &subject{model: m, solver: enumerator{}, truth: enumerate(ctx, m, true), thorough: thorough}
	if !s.truth.isFinal() {
		return nil
	}
	if s.truth.point != nil {
		s.addPoint(s.truth.point)
		for _, x := range s.probe(ctx, m) {
			s.addPoint(x)
		}
	}
	return s
}

// searched returns a subject whose truth is still unknown. Without a reference it
// looks for one, with presolve: a point speaks for itself, however it was found.
func searched(ctx context.Context, m *mip.Model, reference []float64, options bnb.Options) *subject {
	s := &subject{model: m, solver: searcher{options}, truth: answer{bound: math.Inf(-1)}}
	if s.refer(reference); s.reference == nil {
		s.refer(search(ctx, m, options).point)
	}
	return s
}

// refer makes x the reference, if it is feasible.
func (s *subject) refer(x []float64) {
	if s.addPoint(x) {
		s.reference = x
	}
}

// solve finds the truth about a subject that was not enumerated.
func (s *subject) solve(ctx context.Context) {
	if !s.isExact() {
		s.truth = s.solver.solve(ctx, s.model, s.bestPoint(), math.Inf(1))
		if x := s.truth.point; x != nil && isWorse(s.goal(), objective(s.model, x)) {
			s.refer(x)
		}
	}
}

func (s *subject) isExact() bool { return s.solver == solver(enumerator{}) }

func (s *subject) addPoint(x []float64) (feasible bool) {
	if x == nil || mip.Check(s.model, x, mip.Tolerances{}) != nil {
		return false
	}
	if !slices.ContainsFunc(s.points, func(y []float64) bool { return slices.Equal(x, y) }) {
		s.points = append(s.points, x)
	}
	return true
}

func (s *subject) bestPoint() []float64 {
	best, _ := bestOf(s.model, s.points)
	return best
}

// goal is the best objective known, or infinity.
func (s *subject) goal() float64 {
	_, value := bestOf(s.model, s.points)
	return value
}

// isBeyondExact reports whether only the tolerance lets a point be as good as goal.
func (s *subject) isBeyondExact(goal float64) bool { return s.isExact() && s.truth.rulesOut(goal) }

func bestOf(m *mip.Model, points [][]float64) (best []float64, value float64) {
	value = math.Inf(1)
	for _, x := range points {
		if v := objective(m, x); v < value {
			best, value = x, v
		}
	}
	return best, value
}

// probe returns feasible points of m that are optimal for other objectives: random
// ones, then each column up and down. They depend on the model alone, so a fault
// shows again from its file.
func (s *subject) probe(ctx context.Context, m *mip.Model) (points [][]float64) {
	count := 1
	if s.thorough {
		count = randomProbes + 2*m.NumCols()
	}
	box, random := boxed(m, probeRadius), rand.NewPCG(1, 1)
	box.Cost = make([]float64, m.NumCols())
	for k := range count {
		clear(box.Cost)
		if unit := k - randomProbes; unit >= 0 {
			box.Cost[unit/2] = float64(1 - unit%2*2)
		} else {
			for j := range box.Cost {
				box.Cost[j] = float64(random.Uint64()%8) - 3.5
			}
		}
		if x := enumerate(ctx, box, true).point; x != nil {
			points = append(points, x)
		}
	}
	return points
}

// boxed returns m with its infinite bounds replaced. It shares all other storage with m.
func boxed(m *mip.Model, radius float64) *mip.Model {
	box := *m
	box.ColLower, box.ColUpper = slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	for j := range m.Cost {
		if math.IsInf(m.ColLower[j], -1) {
			box.ColLower[j] = math.Floor(min(0, m.ColUpper[j])) - radius
		}
		if math.IsInf(m.ColUpper[j], 1) {
			box.ColUpper[j] = math.Ceil(max(0, m.ColLower[j])) + radius
		}
	}
	return &box
}

// checkExactly is mip.Check with no round-off.
func checkExactly(ctx context.Context, m *mip.Model, x []float64) error {
	if slices.ContainsFunc(x, func(v float64) bool { return v*0 != 0 }) {
		return mip.Check(m, x, mip.Tolerances{})
	}
	// The check is short beside the solve that it follows, and a cancelled one would decide nothing.
	report, err := exact.Check(context.WithoutCancel(ctx), m, &mip.Solution{Values: x, Objective: math.NaN()}, tolerance)
	switch {
	case err != nil:
		return err
	case report.Bounds.Count > 0:
		return fmt.Errorf("column %s is outside its bounds by %.6g", report.Bounds.Name, report.Bounds.Amount)
	case report.Integrality.Count > 0:
		return fmt.Errorf("integer column %s is %.6g from a whole number", report.Integrality.Name, report.Integrality.Amount)
	case report.Rows.Count > 0:
		return fmt.Errorf("row %s is violated by %.6g", report.Rows.Name, report.Rows.Amount)
	case !report.Feasible():
		worst := slices.MaxFunc([]exact.Violation{report.Sets, report.Indicators, report.Semicontinuous}, func(a, b exact.Violation) int { return a.Count - b.Count })
		return fmt.Errorf("the logical constraint %s is violated by %.6g", worst.Name, worst.Amount)
	}
	return nil
}
