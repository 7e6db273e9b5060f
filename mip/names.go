package mip

import (
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"weak"
)

// FindCol returns the first column that [Model.ColName] calls name. After the first call, finding a name takes
// constant time. One that is not found takes a pass over the names, since a program may have changed them.
func (m *Model) FindCol(name string) (v Var, found bool) {
	j := find(m.ColNames, m.NumCols(), "C", name)
	return Var(j), j >= 0
}

// FindRow is [Model.FindCol] for the rows.
func (m *Model) FindRow(name string) (row int, found bool) {
	i := find(m.RowNames, m.NumRows(), "R", name)
	return i, i >= 0
}

// nameIndex gives the first place of each name in a list.
type nameIndex map[string]int

// nameIndexes caches a nameIndex for each list of names that has been searched, for as long as the list lives.
// A field would keep a Model from being copied and compared as plain data. Each answer is checked against the list.
var nameIndexes sync.Map // weak.Pointer[string] → nameIndex

// shortList is the length up to which a list is searched without an index.
const shortList = 32

func find(names []string, count int, prefix, name string) int {
	names = names[:min(len(names), count)]
	numbered := findNumbered(names, count, prefix, name)
	if k := findListed(names, name); k >= 0 && (numbered < 0 || k < numbered) {
		return k
	}
	return numbered
}

// findNumbered returns the place that has no name of its own and so is called name, or -1.
func findNumbered(names []string, count int, prefix, name string) int {
	digits, prefixed := strings.CutPrefix(name, prefix)
	if !prefixed {
		return -1
	}
	if k, err := strconv.Atoi(digits); err == nil && k >= 0 && k < count && (k >= len(names) || names[k] == "") && strconv.Itoa(k) == digits {
		return k
	}
	return -1
}

func findListed(names []string, name string) int {
	if name == "" {
		return -1
	}
	if len(names) <= shortList {
		return slices.Index(names, name)
	}
	key := weak.Make(&names[0])
	cached, known := nameIndexes.Load(key)
	index, _ := cached.(nameIndex)
	if k, listed := index[name]; listed && k < len(names) && names[k] == name {
		return k
	}
	k := slices.Index(names, name)
	if k >= 0 {
		nameIndexes.Store(key, nameIndex{}.with(names, 0))
	}
	if k >= 0 && !known {
		runtime.AddCleanup(&names[0], func(key weak.Pointer[string]) { nameIndexes.Delete(key) }, key)
	}
	return k
}

// with adds the names from a place on, and returns the index.
func (index nameIndex) with(names []string, from int) nameIndex {
	for k := from; k < len(names); k++ {
		if _, listed := index[names[k]]; !listed {
			index[names[k]] = k
		}
	}
	return index
}

// growingIndex indexes a list that is only ever appended to.
type growingIndex struct {
	index   nameIndex
	indexed int
}

func (g *growingIndex) find(names []string, prefix, name string) int {
	if g.index == nil {
		g.index = nameIndex{}
	}
	g.index, g.indexed = g.index.with(names, g.indexed), len(names)
	numbered := findNumbered(names, len(names), prefix, name)
	if k, listed := g.index[name]; listed && name != "" && (numbered < 0 || k < numbered) {
		return k
	}
	return numbered
}
