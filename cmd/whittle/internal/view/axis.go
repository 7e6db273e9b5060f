package view

import (
	"math"
	"strconv"
)

const (
	// wantedTicks is about how many labels fit along an axis on a phone.
	wantedTicks = 5
	// overhang stretches an axis, so that a last step stays clear of the edge.
	overhang = 1.04
)

// axis maps values to positions from 0 to 1.
type axis struct {
	low, high float64
	Ticks     []tick
}

type tick struct {
	value float64
	Label string
	// At is the position, in percent.
	At float64
}

func (a *axis) position(v float64) float64 { return (v - a.low) / (a.high - a.low) }

func (a *axis) addTick(v float64, label string) {
	a.Ticks = append(a.Ticks, tick{v, label, share(a.position(v), 1)})
}

// linearAxis spans low to high, with ticks at multiples of 1, 2 or 5 times a power of ten.
func linearAxis(low, high float64, unit string) axis {
	const (
		// resolution is the narrowest span, beside the values, whose labels still differ.
		resolution = 1e-9
		margin     = 0.01
	)
	if size := max(math.Abs(low), math.Abs(high)); high-low <= resolution*max(size, resolution) {
		low, high = low-margin*max(size, 1), high+margin*max(size, 1)
	}
	a := axis{low: low, high: high}
	rough := (high - low) / wantedTicks
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	step := 10 * power
	for _, factor := range []float64{5, 2, 1} {
		if factor*power*math.Sqrt2 >= rough {
			step = factor * power
		}
	}
	for k := math.Ceil(low / step); k*step <= high; k++ {
		a.addTick(k*step, tickLabel(k*step)+unit)
	}
	return a
}

func tickLabel(v float64) string {
	const longest = 1e12 // written out in full
	if v == math.Trunc(v) && math.Abs(v) < longest {
		return count(int64(v))
	}
	return strconv.FormatFloat(v, 'g', 12, 64)
}

// doublingAxis spans the factors from 1 to most. Its values are their logarithms to base 2.
func doublingAxis(most float64) axis {
	doublings := max(int(math.Ceil(math.Log2(most))), 1)
	a := axis{high: float64(doublings) * overhang}
	for k := 0; k <= doublings; k += (doublings + wantedTicks) / (wantedTicks + 1) {
		a.addTick(float64(k), count(int64(1)<<k)+"×")
	}
	return a
}
