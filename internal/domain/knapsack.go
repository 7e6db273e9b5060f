package domain

import (
	"math"
	"sort"
)

const (
	// A row with fewer entries than longRow is quicker to read whole than to sort.
	longRow = 200
	// Integers that add up to at most exactSize are summed without round-off, and dataError of that is within the tolerance.
	exactSize = 1e6
)

// rowForm says how much of a row its propagation must read.
type rowForm uint8

const (
	// general rows are read whole, twice: for the activity and for the deductions.
	general rowForm = iota
	// A knapsack has only binary columns, by falling size of coefficient. The deductions end at the first that fits.
	knapsack
	// An exactKnapsack also has small integer coefficients, so its running activity is exact.
	exactKnapsack
)

// arrange returns the form of a row within the bounds, and sorts it if it is a knapsack.
func arrange(index []int32, value, lower, upper []float64, integer []bool) rowForm {
	if len(index) < longRow {
		return general
	}
	size, integral := 0.0, true
	for p, j := range index {
		if !integer[j] || lower[j] < 0 || upper[j] > 1 {
			return general
		}
		size, integral = size+math.Abs(value[p]), integral && value[p] == math.Trunc(value[p])
	}
	if entries := (largestFirst{index, value}); !sort.IsSorted(entries) {
		sort.Sort(entries)
	}
	if integral && size <= exactSize {
		return exactKnapsack
	}
	return knapsack
}

type largestFirst struct {
	index []int32
	value []float64
}

func (e largestFirst) Len() int { return len(e.index) }

func (e largestFirst) Less(a, b int) bool {
	sizeA, sizeB := math.Abs(e.value[a]), math.Abs(e.value[b])
	return sizeA > sizeB || sizeA == sizeB && e.index[a] < e.index[b]
}

func (e largestFirst) Swap(a, b int) {
	e.index[a], e.index[b], e.value[a], e.value[b] = e.index[b], e.index[a], e.value[b], e.value[a]
}
