package iis

import (
	"cmp"
	"context"
	"slices"

	"github.com/emirpasic/gods/v2/trees/binaryheap"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

const (
	// Parts have up to leastSize columns, then sizeGrowth times as many, and so on up to one in sizeGrowth of all.
	leastSize, sizeGrowth = 32, 4
	// There are at most maxParts of a size, since each is built and searched apart.
	maxParts = 500
)

// connectedParts returns sorted lists of rows that share many columns, the small lists first. Those of one size cover the columns.
func connectedParts(ctx context.Context, m *mip.Model) (parts [][]int32) {
	g := &grower{model: m, byRow: (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows())}
	for size := leastSize; sizeGrowth*size <= m.NumCols(); size *= sizeGrowth {
		if m.NumCols() > maxParts*size {
			continue
		}
		g.covered = make([]bool, m.NumCols())
		for seed, count := 0, 0; seed < m.NumRows() && count < maxParts && ctx.Err() == nil; seed++ {
			columns, _ := g.byRow.Line(seed)
			if len(columns) <= size && slices.ContainsFunc(columns, func(j int32) bool { return !g.covered[j] }) {
				parts, count = append(parts, g.grow(int32(seed), size)), count+1
			}
		}
	}
	return parts
}

// grower makes a part from a row, by always adding the row that has the largest share of its columns
// in the part already. So it takes all rows about one machine or person before one that links many.
type grower struct {
	model *mip.Model
	byRow sparse.Matrix
	// covered marks the columns of all parts of the present size.
	covered []bool
}

// candidate is a row, with the share of its columns that were outside the part when it was queued.
type candidate struct {
	row     int32
	outside float64
}

func (g *grower) grow(seed int32, size int) (rows []int32) {
	inPart, taken, inside := map[int32]bool{}, map[int32]bool{}, map[int32]int{}
	queue := binaryheap.NewWith(func(a, b candidate) int { return cmp.Or(cmp.Compare(a.outside, b.outside), cmp.Compare(a.row, b.row)) })
	for queue.Push(candidate{row: seed}); !queue.Empty(); {
		next, _ := queue.Pop()
		columns, _ := g.byRow.Line(int(next.row))
		if taken[next.row] {
			continue
		}
		if len(inPart)+len(columns)-inside[next.row] > size {
			break
		}
		taken[next.row], rows = true, append(rows, next.row)
		for _, j := range columns {
			if inPart[j] {
				continue
			}
			inPart[j], g.covered[j] = true, true
			crossing, _ := g.model.Column(int(j))
			for _, i := range crossing {
				inside[i]++
				queue.Push(candidate{i, 1 - float64(inside[i])/float64(g.byRow.Start[i+1]-g.byRow.Start[i])})
			}
		}
	}
	slices.Sort(rows)
	return rows
}
