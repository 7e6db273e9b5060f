package ordering

// A supernode may store zeros, since one wide block is faster than several
// narrow ones. The narrower it is, the greater the share that pays.
const (
	narrowWidth, narrowZeros = 4, 0.3
	mediumWidth, mediumZeros = 16, 0.2
	wideZeros                = 0.05
)

// Supernodes cuts the columns into relaxed supernodes of at most maxWidth
// columns, and returns where each starts, then the number of columns. Each is
// a path in the tree, stored with the rows of its last column.
func (t *Tree) Supernodes(maxWidth int) []int32 {
	n := len(t.Order)
	starts := []int32{0}
	for first := 0; first < n; {
		end := t.exactEnd(first)
		entries := t.entries(first, end)
		for end < n && t.Parent[end-1] == int32(end) {
			next := t.exactEnd(end)
			entries += t.entries(end, next)
			if !worthMerging(next-first, int(t.Count[next-1]), entries) {
				break
			}
			end = next
		}
		for ; first+maxWidth < end; first += maxWidth {
			starts = append(starts, int32(first+maxWidth))
		}
		starts, first = append(starts, int32(end)), end
	}
	return starts
}

// exactEnd returns the end of the run of columns from first that share their rows.
func (t *Tree) exactEnd(first int) int {
	end := first + 1
	for end < len(t.Order) && t.Parent[end-1] == int32(end) && t.Count[end-1] == t.Count[end]+1 {
		end++
	}
	return end
}

func (t *Tree) entries(first, end int) int {
	return trapezoid(end-first, int(t.Count[end-1]))
}

func trapezoid(width, lastCount int) int { return width*lastCount + width*(width-1)/2 }

func worthMerging(width, lastCount, entries int) bool {
	zeros := 1 - float64(entries)/float64(trapezoid(width, lastCount))
	return zeros <= wideZeros || width <= mediumWidth && zeros <= mediumZeros || width <= narrowWidth && zeros <= narrowZeros
}
