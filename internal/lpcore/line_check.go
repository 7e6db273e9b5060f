package lpcore

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// lineKind has the words for rows or for columns.
type lineKind struct{ line, crossing, ends string }

// lineCheck validates new rows or columns. It finds repeated indices without clearing anything between lines.
type lineCheck struct {
	lastLine []int // for each index, the stamp of the last line that had it
	stamp    int
}

// validate checks lines whose indices must be below count.
func (c *lineCheck) validate(kind lineKind, count int, lines *sparse.Matrix, lower, upper []float64) error {
	if len(lower) != lines.Lines() || len(upper) != len(lower) {
		return fmt.Errorf("%d %ss have %d lower and %d upper %s", lines.Lines(), kind.line, len(lower), len(upper), kind.ends)
	}
	if len(lower) == 0 {
		return nil
	}
	if len(lines.Index) != len(lines.Value) || !slices.IsSorted(lines.Start) || lines.Start[0] < 0 || int(lines.Start[len(lower)]) > len(lines.Index) {
		return errors.New("the " + kind.line + "s' Start, Index and Value do not fit together")
	}
	c.lastLine = reuse.Resized(c.lastLine, count)
	for k := range lower {
		if !(lower[k] < mip.Infinity && upper[k] > -mip.Infinity) {
			return fmt.Errorf("new %s %d: the %s are %v and %v", kind.line, k, kind.ends, lower[k], upper[k])
		}
		index, value := lines.Line(k)
		if err := c.validateEntries(kind.crossing, index, value); err != nil {
			return fmt.Errorf("new %s %d: %w", kind.line, k, err)
		}
	}
	return nil
}

func (c *lineCheck) validateEntries(crossing string, index []int32, value []float64) error {
	c.stamp++
	for p, k := range index {
		switch {
		case k < 0 || int(k) >= len(c.lastLine):
			return fmt.Errorf("%s index %d is out of range", crossing, k)
		case c.lastLine[k] == c.stamp:
			return fmt.Errorf("two entries in %s %d", crossing, k)
		case !(math.Abs(value[p]) < mip.Infinity):
			return fmt.Errorf("the coefficient in %s %d is %v", crossing, k, value[p])
		}
		c.lastLine[k] = c.stamp
	}
	return nil
}
