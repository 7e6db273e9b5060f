package lpcore

import (
	"fmt"
	"math"

	"github.com/whittle/whittle/mip"
)

// rowCheck validates new rows. It finds repeated columns without clearing anything between rows.
type rowCheck struct {
	lastRow []int // for each column, the stamp of the last row that had it
	stamp   int
}

// validate checks a row for a program with so many columns.
func (c *rowCheck) validate(columns int, index []int32, value []float64, lower, upper float64) error {
	if !(lower < mip.Infinity && upper > -mip.Infinity) {
		return fmt.Errorf("the sides are %v and %v", lower, upper)
	}
	if c.lastRow == nil {
		c.lastRow = make([]int, columns)
	}
	c.stamp++
	for p, j := range index {
		switch {
		case j < 0 || int(j) >= len(c.lastRow):
			return fmt.Errorf("column index %d is out of range", j)
		case c.lastRow[j] == c.stamp:
			return fmt.Errorf("two entries in column %d", j)
		case !(math.Abs(value[p]) < mip.Infinity):
			return fmt.Errorf("the coefficient in column %d is %v", j, value[p])
		}
		c.lastRow[j] = c.stamp
	}
	return nil
}
