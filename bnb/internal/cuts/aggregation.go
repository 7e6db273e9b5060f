package cuts

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

const (
	// maxPathRows is the most rows in one sum.
	maxPathRows = 6
	// maxMultiplier bounds a row's weight, and its inverse, to keep the sum well scaled.
	maxMultiplier = 1e4
	// Rows within nearlyTight of a side are the likeliest to give a cut.
	nearlyTight = 0.1
	// pathJitter, in loose columns, lets later rounds follow other paths.
	pathJitter = 1.5
)

// aggregation feeds the generator with single rows, and with paths of tight
// rows that eliminate the continuous columns lying between their bounds (Marchand and Wolsey, 2001).
type aggregation struct {
	sum      *safe.Row
	rows     []weightedRow
	starts   []int32
	pairings [2]pairing // one for each sign
	// loose counts, for each row of the model, such continuous columns. It is infinite for a slack row, which no path takes.
	loose []float64
}

func (*aggregation) Name() string { return "aggregation" }

func (s *aggregation) Separate(ctx context.Context, r *Round) {
	s.survey(r)
	for _, i := range s.starts {
		if r.spent(ctx) {
			return
		}
		s.follow(r, i)
		s.substituteCapacities(r, i)
	}
}

// follow extends a path from one row. It cuts each sum on the way until one gives a cut, and pairs them all.
func (s *aggregation) follow(r *Round, start int32) {
	g := &r.generator
	s.sum.Clear()
	s.rows = s.rows[:0]
	for k := range s.pairings {
		s.pairings[k].reset(len(r.x))
	}
	found := false
	for next, ok := (weightedRow{start, 1}), true; ok; next, ok = s.nextRow(r) {
		s.add(r, next)
		wanted := !found
		for k, sign := range [...]float64{1, -1} {
			if g.load(s.sum, s.rows, sign) {
				s.pairings[k].pair(g)
				found = wanted && g.cutLoaded() || found
			}
		}
		if len(s.rows) == maxPathRows || len(s.sum.Index) > r.maxLength() {
			break
		}
	}
	for k := range s.pairings {
		s.pairings[k].propose(g)
	}
}

// survey lists, in random order but the tight ones first, the rows that touch a column off its bounds.
func (s *aggregation) survey(r *Round) {
	p := r.problem
	if s.sum == nil {
		s.sum, s.loose = safe.NewRow(int(r.cols)), make([]float64, p.NumRows())
	}
	s.starts = s.starts[:0]
	for i := range int32(p.NumRows()) {
		index, _ := p.Rows.Line(int(i))
		r.Work += int64(len(index))
		if s.loose[i] = 0; r.slack(r.cols+i) > atBound {
			s.loose[i] = math.Inf(1)
		}
		live := false
		for _, j := range index {
			if r.slack(j) > atBound || r.x[j] > atBound && !r.integral[j] {
				live = true
				if isLoose(r, j) {
					s.loose[i]++
				}
			}
		}
		if live {
			s.starts = append(s.starts, i)
		}
	}
	r.random.Shuffle(len(s.starts), func(a, b int) { s.starts[a], s.starts[b] = s.starts[b], s.starts[a] })
	tight := 0
	for k, i := range s.starts {
		if r.slack(r.cols+i) <= nearlyTight {
			s.starts[k], s.starts[tight] = s.starts[tight], i
			tight++
		}
	}
}

func isLoose(r *Round, j int32) bool { return !r.problem.Integer[j] && r.freedom(j) > atBound }

func (s *aggregation) add(r *Round, w weightedRow) {
	index, value := r.problem.Rows.Line(int(w.row))
	s.sum.AddLine(index, value, w.weight)
	s.rows = append(s.rows, w)
}

// nextRow picks the loosest column of the sum that a tight row can eliminate,
// and of those rows the one that brings in the fewest others.
func (s *aggregation) nextRow(r *Round) (next weightedRow, ok bool) {
	loosest := atBound
	for _, j := range s.sum.Index {
		coef := s.sum.Coef(j).Value()
		if math.Abs(coef) < 1/maxMultiplier/maxMultiplier || !isLoose(r, j) || r.freedom(j) <= loosest {
			continue
		}
		rows, values := r.problem.Column(int(j))
		r.Work += int64(2 * len(rows))
		fewest := math.Inf(1)
		for p, i := range rows {
			if s.loose[i] >= fewest {
				continue
			}
			r.Work += 10
			weight := -coef / values[p]
			if math.Abs(weight) > maxMultiplier || math.Abs(weight) < 1/maxMultiplier ||
				slices.ContainsFunc(s.rows, func(w weightedRow) bool { return w.row == i }) {
				continue
			}
			if others := s.loose[i] + pathJitter*r.random.Float64(); others < fewest {
				fewest, loosest, next, ok = others, r.freedom(j), weightedRow{i, weight}, true
			}
		}
	}
	return next, ok
}

// substituteCapacities cuts a row in which several loose columns are each replaced by their capacity: a tight
// row that has no other loose column, such as y ≤ Σ aₖxₖ. A path would reach too few of them.
func (s *aggregation) substituteCapacities(r *Round, start int32) {
	if s.loose[start] < 2 || math.IsInf(s.loose[start], 1) {
		return
	}
	index, value := r.problem.Rows.Line(int(start))
	for _, sign := range [...]float64{1, -1} {
		s.sum.Clear()
		s.rows = s.rows[:0]
		s.add(r, weightedRow{start, 1})
		for p, j := range index {
			if capacity, ok := s.capacityOf(r, j, sign*value[p]); ok {
				s.add(r, weightedRow{capacity.row, sign * capacity.weight})
			}
		}
		if len(s.rows) > 2 && len(s.sum.Index) <= r.maxLength() {
			r.generator.generate(s.sum, s.rows, sign)
		}
	}
}

// capacityOf returns a row that cancels coef·x[j] in a sum that is at most 0, and that brings in no loose column.
func (s *aggregation) capacityOf(r *Round, j int32, coef float64) (_ weightedRow, ok bool) {
	if !isLoose(r, j) {
		return weightedRow{}, false
	}
	rows, values := r.problem.Column(int(j))
	r.Work += int64(len(rows))
	for p, i := range rows {
		weight, activity := -coef/values[p], r.cols+i
		side := r.upper[activity]
		if weight < 0 {
			side = r.lower[activity]
		}
		if s.loose[i] == 1 && math.Abs(side-r.x[activity]) <= atBound && math.Abs(weight) <= maxMultiplier && math.Abs(weight) >= 1/maxMultiplier {
			return weightedRow{i, weight}, true
		}
	}
	return weightedRow{}, false
}
