package probing

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
)

const (
	// pressureWeight is what a literal scores for using up slack in a row where
	// that alone tightens nothing.
	pressureWeight = 0.1
	// maxRowScore keeps one long row from outweighing many short ones, which
	// lead on to further deductions more often.
	maxRowScore = 20
	// The candidates are cut into this many stretches, each twice as long as the one before.
	stretches = 5
	// A stretch's turn ends after so many probes that find nothing.
	missesPerTurn, missesAfterSuccess = 2, 12
)

// rowShape is what probing needs to know of a one-sided row at depth 0.
type rowShape struct {
	slack    float64 // the side less the least activity
	heaviest float64 // the most that one column can add to the least activity
	free     int     // the columns not fixed
	clique   bool    // all are binary, and no two fit together
}

func shapeOf(d *domain.Domain, i int) rowShape {
	index, value, side := d.Row(i)
	shape := rowShape{slack: side, clique: true}
	lightest := math.Inf(1)
	for p, j := range index {
		if value[p] > 0 {
			shape.slack -= value[p] * d.Lower[j]
		} else {
			shape.slack -= value[p] * d.Upper[j]
		}
		if d.Fixed(j) {
			continue
		}
		weight := math.Abs(value[p]) * (d.Upper[j] - d.Lower[j])
		if weight > shape.heaviest {
			shape.heaviest = weight
		}
		if weight < lightest {
			lightest = weight
		}
		shape.clique = shape.clique && d.Binary(j)
		shape.free++
	}
	shape.clique = shape.clique && 2*lightest > shape.slack+cliqueMargin*max(1, lightest)
	return shape
}

// candidates returns the binary columns by falling promise. A column promises
// most if both of its values tighten other columns at once.
func (p *prober) candidates(skip []bool) []int32 {
	d := p.domain
	reach := make([]float64, 2*len(d.Lower))
	for i, shape := range p.shapes {
		if p.endsAt(i) {
			return nil
		}
		index, value, _ := d.Row(i)
		for q, j := range index {
			score := pressureWeight
			if shape.slack-math.Abs(value[q]) < shape.heaviest {
				score = float64(min(shape.free-1, maxRowScore))
			}
			reach[clique.Of(j, value[q] > 0)] += score
		}
	}
	// Keys hold the promise above the column, which sorts far faster than a comparison function does.
	keys := make([]uint64, 0, len(d.Lower))
	for j := range int32(len(d.Lower)) {
		if down, up := reach[2*j], reach[2*j+1]; d.Binary(j) && max(down, up) >= 1 && (skip == nil || !skip[j]) {
			promise := float32((down + pressureWeight) * (up + pressureWeight))
			keys = append(keys, uint64(^math.Float32bits(promise))<<32|uint64(j))
		}
	}
	slices.Sort(keys)
	columns := make([]int32, len(keys))
	for k, key := range keys {
		columns[k] = int32(key & math.MaxInt32)
	}
	return columns
}

// agenda deals out candidates from several stretches of their order in turn, and
// stays with a stretch for as long as it pays. Findings cluster in columns of one
// kind, which need not be the kind that promises most.
type agenda struct {
	stretches [][]int32
	current   int
	misses    int
}

func newAgenda(candidates []int32) agenda {
	var a agenda
	for size := max(len(candidates)>>(stretches-1), 1); len(candidates) > 0; size *= 2 {
		size = min(size, len(candidates))
		a.stretches, candidates = append(a.stretches, candidates[:size]), candidates[size:]
	}
	return a
}

func (a *agenda) clone() agenda { return agenda{slices.Clone(a.stretches), a.current, a.misses} }

func (a *agenda) next() (column int32, ok bool) {
	if len(a.stretches) == 0 {
		return 0, false
	}
	if a.misses >= missesPerTurn {
		a.current, a.misses = a.current+1, 0
	}
	a.current %= len(a.stretches)
	stretch := a.stretches[a.current]
	if a.stretches[a.current] = stretch[1:]; len(stretch) == 1 {
		a.stretches = slices.Delete(a.stretches, a.current, a.current+1)
	}
	return stretch[0], true
}

// report says whether the last candidate paid.
func (a *agenda) report(paid bool) {
	a.misses++
	if paid {
		a.misses = missesPerTurn - missesAfterSuccess
	}
}
