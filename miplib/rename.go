package miplib

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/whittle/whittle/mip"
)

// naming says which names a format can hold.
type naming struct {
	maxLength int
	// allows reports whether the byte name[k] may stand there.
	allows func(name string, k int) bool
}

// The longest names that all peers take. CBC overruns a buffer with a longer
// one in MPS, and in LP replaces all names of the file with its own.
const (
	mpsNameLength = 159
	lpNameLength  = 100
	// formerNameLength was the limit of both formats, and solutions of such files are still read.
	formerNameLength = 255
)

// inSolution is the format of solution and duals files, as far as names go.
const inSolution = Auto

func namingOf(format Format) naming {
	switch format {
	case FreeMPS:
		return naming{mpsNameLength, allowedInMPS}
	case FixedMPS:
		return naming{fixedNameWidth, allowedInMPS}
	case LP:
		return naming{lpNameLength, allowedInLP}
	default:
		return naming{maxNameLength, func(name string, k int) bool {
			return name[k] > ' ' && (k > 0 || name != "=obj=") || isInnerSpace(name, k)
		}}
	}
}

// besideSets returns the naming for a model with sets, where a member called S1 or S2 would open another.
func (n naming) besideSets() naming {
	return naming{n.maxLength, func(name string, k int) bool { return n.allows(name, k) && (k > 0 || !namesSetKind(name)) }}
}

func namesSetKind(name string) bool { return is([]byte(name), "s1") || is([]byte(name), "s2") }

func isInnerSpace(name string, k int) bool { return name[k] == ' ' && k > 0 && k < len(name)-1 }

// allowedInMPS takes no space even in fixed MPS, since HiGHS and SCIP try such a file as free.
func allowedInMPS(name string, k int) bool {
	return name[k] > ' ' && name[k] != 0x7f && (k > 0 || !isReservedInMPS(name))
}

func isReservedInMPS(name string) bool {
	word := []byte(name[:min(len(name), 16)])
	switch lower(name[0]) {
	case '$':
		return true
	case '+', '-': // CBC joins a lone sign to the next field
		return len(name) == 1
	case '\'':
		return startsWith(word, "'marker'")
	case 'c', 'n', 'o', 'q': // HiGHS takes these for headers, however they are indented
		return is(word, "name") || is(word, "objsense") || is(word, "qsection") || is(word, "qcmatrix") || is(word, "csection")
	}
	return false
}

// allowedInLP keeps to what CPLEX, HiGHS, SCIP, CBC and GLPK all read.
func allowedInLP(name string, k int) bool {
	c := name[k]
	if k == 0 && isReservedInLP(name) {
		return false
	}
	return lower(c)-'a' < 26 || c-'0' < 10 || strings.IndexByte("_(),.!\"#$%&;?@'`{}~", c) >= 0
}

func isReservedInLP(name string) bool {
	c, word := name[0], []byte(name[:min(len(name), 16)])
	if section, _ := lpKeyword(word, nil); section != lpNone || c-'0' < 10 || c == '.' || c == ';' {
		return true
	}
	// SCIP finds a keyword of two words even across the lines of a list.
	for _, pair := range &twoWordKeywords {
		if is(word, pair.first) {
			return true
		}
	}
	return startsWith(word, "inf") || startsWith(word, "nan") || is(word, "free")
}

// escape writes each byte that the format cannot hold as %XX.
func (n naming) escape(name string) string {
	k := 0
	for k < len(name) && n.allows(name, k) {
		k++
	}
	valid := utf8.ValidString(name) // otherwise a reader would take it for Windows-1252
	if k == len(name) && valid {
		return name
	}
	var escaped []byte
	for k := range len(name) {
		if n.allows(name, k) && (valid || name[k] < utf8.RuneSelf) {
			escaped = append(escaped, name[k])
		} else {
			escaped = fmt.Appendf(escaped, "%%%02X", name[k])
		}
	}
	return string(escaped)
}

// fit returns distinct names that the format can hold. A name that it can hold
// is kept; another is escaped, and if that makes it too long or the same as
// another, replaced by prefix and a number.
func (n naming) fit(names []string, prefix string) []string {
	taken, fitted := newNameTable(len(names)), make([]string, len(names))
	var key []byte
	claim := func(name string) bool {
		if len(name) > n.maxLength {
			return false
		}
		key = append(key[:0], name...)
		_, isNew, _ := taken.add(key) // a name past the table's limits is not new, and so is replaced
		return isNew
	}
	var pending []int
	for k, name := range names {
		if n.escape(name) == name && claim(name) {
			fitted[k] = name
		} else {
			pending = append(pending, k)
		}
	}
	for _, k := range pending {
		name := n.escape(names[k])
		// The number is k modulo the count, so that it means one thing in all formats.
		for number := int64(k); !claim(name); number += int64(len(names)) {
			// Base 36 leaves room for any number in the eight bytes of fixed MPS.
			if name = prefix + strconv.FormatInt(number, 10); len(name) > n.maxLength {
				name = strings.ToLower(prefix) + strconv.FormatInt(number, 36)
			}
		}
		fitted[k] = name
	}
	return fitted
}

func columnNames(m *mip.Model) []string { return listNames(m.NumCols(), m.ColName) }

// rowNames lists the objective's name after those of the rows, since they must all differ.
func rowNames(m *mip.Model) []string {
	names := listNames(m.NumRows(), m.RowName)
	objective := m.ObjectiveName
	if objective == "" {
		for objective = "obj"; slices.Contains(names, objective); {
			objective += "_"
		}
	}
	return append(names, objective)
}

func listNames(count int, name func(int) string) []string {
	names := make([]string, count, count+1)
	for k := range names {
		names[k] = name(k)
	}
	return names
}

// nameIndex finds a column or row by its own name, or by the one that a writer gave it.
type nameIndex struct {
	names   []string
	prefix  string
	table   *nameTable
	indices []int32 // for each name in table
	aliased bool
}

func newNameIndex(names []string, prefix string) *nameIndex {
	x := &nameIndex{names: names, prefix: prefix, table: newNameTable(len(names))}
	x.enter(names)
	return x
}

func (x *nameIndex) enter(names []string) {
	var key []byte
	for k, name := range names {
		key = append(key[:0], name...)
		if _, isNew, _ := x.table.add(key); isNew { // no file holds a name past the table's limits
			x.indices = push(x.indices, int32(k))
		}
	}
}

// find returns -1 for an unknown name.
func (x *nameIndex) find(name []byte) int32 {
	k := x.table.find(name)
	if k < 0 && !utf8.Valid(name) {
		return x.find([]byte(toUTF8(string(name))))
	}
	if k < 0 && !x.aliased {
		x.aliased = true
		for _, format := range [...]Format{inSolution, FreeMPS, LP, FixedMPS} {
			x.enter(namingOf(format).fit(x.names, x.prefix))
		}
		if slices.ContainsFunc(x.names, namesSetKind) {
			x.enter(namingOf(FreeMPS).besideSets().fit(x.names, x.prefix))
		}
		if slices.ContainsFunc(x.names, func(name string) bool { return len("%XX")*len(name) > lpNameLength }) {
			x.enter(naming{formerNameLength, allowedInMPS}.fit(x.names, x.prefix))
			x.enter(naming{formerNameLength, allowedInLP}.fit(x.names, x.prefix))
		}
		k = x.table.find(name)
	}
	if k < 0 {
		return -1
	}
	return x.indices[k]
}
