// Package naming names the rows that are added to a model, and matches names by pattern.
package naming

import (
	"slices"
	"strconv"
	"strings"

	"github.com/whittle/whittle/mip"
)

// AddedRows returns a function that gives each index a name of its own, which no row of m has.
func AddedRows(m *mip.Model) func(i int) string {
	prefix := "added"
	for slices.ContainsFunc(m.RowNames, func(name string) bool { return strings.HasPrefix(name, prefix) }) {
		prefix += "_"
	}
	return func(i int) string { return prefix + strconv.Itoa(i) }
}
