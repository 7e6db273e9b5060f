package census

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Census is the description of a model.
type Census struct {
	Name        string   `json:"name"`
	Sense       string   `json:"sense"`
	Rows        int      `json:"rows"`
	Columns     int      `json:"columns"`
	Nonzeros    int      `json:"nonzeros"`
	Integers    int      `json:"integers"`
	Logical     Logical  `json:"logical"`
	RowKinds    Kinds    `json:"row_kinds"`
	ColumnKinds Kinds    `json:"column_kinds"`
	Ranges      Ranges   `json:"ranges"`
	Warnings    []string `json:"warnings"`
}

// Kinds counts rows or columns by the name of their kind.
type Kinds map[string]int

// Names returns the kinds, the commonest first.
func (k Kinds) Names() []string {
	return slices.SortedFunc(maps.Keys(k), func(a, b string) int { return cmp.Or(k[b]-k[a], cmp.Compare(a, b)) })
}

// String returns ": 3 binary, 2 free", the commonest kind first, or "" for no kinds.
func (k Kinds) String() string {
	var b strings.Builder
	separator := ":"
	for _, name := range k.Names() {
		fmt.Fprintf(&b, "%s %d %s", separator, k[name], strings.ReplaceAll(name, "_", " "))
		separator = ","
	}
	return b.String()
}

// Take describes a valid model.
func Take(m *mip.Model) Census {
	c := Census{
		Name: m.Name, Sense: "minimize",
		Rows: m.NumRows(), Columns: m.NumCols(), Nonzeros: m.NumNonzeros(), Integers: m.NumIntegers(),
		Logical: LogicalOf(m), RowKinds: Kinds{}, ColumnKinds: Kinds{}, Ranges: RangesOf(m),
	}
	if m.Sense == mip.Maximize {
		c.Sense = "maximize"
	}
	for j := range m.Cost {
		c.ColumnKinds[columnKind(m, j)]++
	}
	byRow := (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows())
	for i := range m.RowLower {
		columns, values := byRow.Line(i)
		c.RowKinds[rowKind(m, i, columns, values)]++
	}
	c.Warnings = c.Ranges.Warnings()
	return c
}

func isBinary(m *mip.Model, j int) bool {
	return m.Integer[j] && m.ColLower[j] >= 0 && m.ColUpper[j] <= 1
}

func columnKind(m *mip.Model, j int) string {
	switch {
	case m.ColLower[j] == m.ColUpper[j]:
		return "fixed"
	case isBinary(m, j):
		return "binary"
	case m.Integer[j]:
		return "integer"
	case math.IsInf(m.ColLower[j], -1) && math.IsInf(m.ColUpper[j], 1):
		return "free"
	default:
		return "continuous"
	}
}

// rowKind returns the first kind that fits, from the most special on.
func rowKind(m *mip.Model, i int, columns []int32, values []float64) string {
	lower, upper := m.RowLower[i], m.RowUpper[i]
	binaries, negatives, unit := 0, 0.0, true
	for p, j := range columns {
		if isBinary(m, int(j)) {
			binaries++
		}
		if values[p] < 0 {
			negatives++
		}
		unit = unit && math.Abs(values[p]) == 1
	}
	switch {
	case len(columns) == 0:
		return "empty"
	case math.IsInf(lower, -1) && math.IsInf(upper, 1):
		return "free"
	case len(columns) == 1:
		return "singleton"
	case lower != upper && !math.IsInf(lower, -1) && !math.IsInf(upper, 1):
		return "ranged"
	case binaries == len(columns) && unit:
		// Complementing the columns of coefficient -1 leaves a plain sum.
		return sumKind(lower+negatives, upper+negatives, float64(binaries))
	case lower == upper:
		return "equation"
	case binaries == len(columns):
		return "knapsack"
	case len(columns) == 2 && binaries == 1:
		return "variable_bound"
	default:
		return "inequality"
	}
}

// sumKind names the row lower ≤ x₁ + … + xₙ ≤ upper in binaries or their complements.
func sumKind(lower, upper, n float64) string {
	switch {
	case lower == upper && (lower == 1 || lower == n-1):
		return "set_partitioning"
	case lower == upper:
		return "cardinality"
	case upper == 1 || lower == n-1:
		return "set_packing"
	case lower == 1 || upper == n-1:
		return "set_covering"
	default:
		return "cardinality"
	}
}
