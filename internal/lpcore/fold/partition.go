package fold

import (
	"context"

	"github.com/whittle/whittle/internal/hashing"
	"github.com/whittle/whittle/internal/lpcore/ipm"
)

const (
	// Folding is worth a crossover if it leaves at most worthwhileShare of the columns.
	worthwhileShare = 0.5
	// A partition that still splits after maxRounds is given up.
	maxRounds = 30
	// The work of a round, for each nonzero and for each row and column.
	entryTicks, lineTicks = 6, 30
)

// classes is a partition of the rows or of the columns.
type classes struct {
	// colour is equal within a class, and of numbers the classes from 0.
	colour []uint64
	of     []int32
	size   []float64
}

// number fills in of and size, and reports whether there are more classes than before.
func (c *classes) number() (split bool) {
	before, numbers := len(c.size), make(map[uint64]int32, len(c.size))
	c.of, c.size = c.of[:0], c.size[:0]
	for _, colour := range c.colour {
		k, known := numbers[colour]
		if !known {
			k = int32(len(c.size))
			numbers[colour], c.size = k, append(c.size, 0)
		}
		c.of = append(c.of, k)
		c.size[k]++
	}
	return len(c.size) > before
}

// refine splits the rows and columns by colour refinement until each class meets each other class evenly.
// It reports false if too many classes are left.
func (f *Folding) refine(ctx context.Context, p *ipm.Problem) bool {
	rows, cols := make([]uint64, len(p.RowLower)), make([]uint64, len(p.Cost))
	for i := range rows {
		rows[i] = hashing.MixFloat(hashing.MixFloat(0, p.RowLower[i]), p.RowUpper[i])
	}
	for j := range cols {
		cols[j] = hashing.MixFloat(hashing.MixFloat(hashing.MixFloat(1, p.ColLower[j]), p.ColUpper[j]), p.Cost[j])
	}
	f.rows.colour, f.cols.colour = rows, cols
	for range maxRounds {
		f.Work += int64(entryTicks*len(p.Columns.Index) + lineTicks*(len(rows)+len(cols)))
		split := f.cols.number()
		if float64(len(f.cols.size)) > worthwhileShare*float64(len(cols)) || ctx.Err() != nil {
			return false
		}
		if split = f.rows.number() || split; !split {
			return true
		}
		passColours(p, rows, cols)
	}
	return false
}

// passColours adds to each colour those of its neighbours, each with its coefficient.
func passColours(p *ipm.Problem, rows, cols []uint64) {
	for j, colour := range cols {
		index, value := p.Columns.Line(j)
		for k, i := range index {
			rows[i] += hashing.MixFloat(colour, value[k])
		}
	}
	for j := range cols {
		index, value := p.Columns.Line(j)
		for k, i := range index {
			cols[j] += hashing.MixFloat(rows[i], value[k])
		}
	}
}
