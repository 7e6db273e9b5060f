package miplib

import (
	"bytes"
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

const (
	fixedNameWidth   = 8
	fixedNumberWidth = 12
)

// mpsWriter writes a model whose names fit. Both forms keep to the columns of
// fixed MPS; the free one lets a long field push the rest along.
type mpsWriter struct {
	*printer
	fixed   bool
	rounded int // numbers that lost digits
	// The names of the markers and the sets.
	marker, rhs, ranges, bound string
}

// unusedName returns base, or base with a number, such that no row or column
// has that name. Readers take a set's name that is a row's for that row.
func unusedName(m *mip.Model, base string) string {
	taken := map[string]bool{m.ObjectiveName: true}
	for _, names := range [...][]string{m.RowNames, m.ColNames} {
		for _, name := range names {
			if strings.HasPrefix(name, base[:2]) && len(name) <= fixedNameWidth {
				taken[name] = true
			}
		}
	}
	name := base
	for number := int64(1); taken[name]; number++ {
		name = base[:2] + strconv.FormatInt(number, 36)
	}
	return name
}

// model writes m, which has been through [plainLogical].
func (w *mpsWriter) model(m *mip.Model) {
	m = withIndicatorRows(m)
	w.marker, w.rhs, w.ranges, w.bound = unusedName(m, "MARKER"), unusedName(m, "RHS"), unusedName(m, "RANGE"), unusedName(m, "BOUND")
	if w.text("NAME          ", cmp.Or(m.Name, "unnamed")); !w.fixed {
		w.text(" FREE") // CBC guesses wrongly without it
	}
	if w.line(); m.Sense == mip.Maximize {
		w.line("OBJSENSE\n    MAX")
	}
	w.line("ROWS\n N  ", m.ObjectiveName)
	for i, name := range m.RowNames {
		kind, _, _ := rowInMPS(m.RowLower[i], m.RowUpper[i])
		w.line(" ", kind, "  ", name)
	}
	w.columns(m)
	w.sides(m)
	w.line("BOUNDS")
	roles := rolesOf(m)
	for j, name := range m.ColNames {
		switch {
		case roles.has(j, binaryColumn) && m.ColLower[j] < m.ColUpper[j]:
			w.record("BV", w.bound, name) // SCIP takes LO to make a general integer
		case roles.has(j, semicontinuous):
			w.entry("LO", w.bound, name, m.ColLower[j])
			w.entry("SC", w.bound, name, m.ColUpper[j])
		default:
			w.bounds(name, m.ColLower[j], m.ColUpper[j], m.Integer[j])
		}
	}
	w.sets(m)
	w.indicators(m)
	w.line("ENDATA")
}

// withIndicatorRows returns m with the rows of its indicators in the matrix too, as MPS declares them.
func withIndicatorRows(m *mip.Model) *mip.Model {
	if len(m.Indicators) == 0 {
		return m
	}
	c := *m
	appendRows(&c, seq.Map(m.Indicators, func(indicator mip.Indicator) mip.Row { return indicator.Then }))
	return &c
}

func (w *mpsWriter) sets(m *mip.Model) {
	if len(m.SOS) > 0 {
		w.line("SOS")
	}
	for _, set := range m.SOS {
		w.line(" S", strconv.Itoa(set.Order), " ", set.Name)
		for k, v := range set.Members {
			w.entry("  ", m.ColNames[v], "", set.Weights[k])
		}
	}
}

func (w *mpsWriter) indicators(m *mip.Model) {
	if len(m.Indicators) > 0 {
		w.line("INDICATORS")
	}
	for _, c := range m.Indicators {
		w.entry("IF", c.Then.Name, m.ColNames[c.If], float64(c.Value))
	}
}

// rowInMPS returns a row's kind, side and range, which is 0 for none.
func rowInMPS(lower, upper float64) (kind string, side, width float64) {
	switch {
	case lower == upper:
		return "E", lower, 0
	case math.IsInf(lower, -1):
		return "L", upper, 0
	case math.IsInf(upper, 1):
		return "G", lower, 0
	}
	// The side of larger magnitude is the one to be computed: it is off by at
	// most its last bit, and mostly some width gives it exactly.
	kind, side, other := "G", lower, upper
	if math.Abs(upper) < math.Abs(lower) {
		kind, side, other = "L", upper, lower
	}
	width = upper - lower
	for _, nearby := range [...]float64{width, math.Nextafter(width, 0), math.Nextafter(width, math.Inf(1))} {
		if side+math.Copysign(nearby, other-side) == other {
			return kind, side, nearby
		}
	}
	return kind, side, width
}

func (w *mpsWriter) columns(m *mip.Model) {
	w.line("COLUMNS")
	inMarkers := false
	mark := func(integer bool) {
		switch {
		case integer && !inMarkers:
			w.record("  ", w.marker, "'MARKER'                 'INTORG'")
		case !integer && inMarkers:
			w.record("  ", w.marker, "'MARKER'                 'INTEND'")
		}
		inMarkers = integer
	}
	for j, name := range m.ColNames {
		if w.err != nil {
			return
		}
		mark(m.Integer[j])
		rows, values := m.Column(j)
		if m.Cost[j] != 0 || len(rows) == 0 {
			w.entry("  ", name, m.ObjectiveName, m.Cost[j])
		}
		for p, i := range rows {
			w.warmNames(m.RowNames, m.Matrix.Index, int(m.Matrix.Start[j])+p)
			w.entry("  ", name, m.RowNames[i], values[p])
		}
	}
	mark(false)
}

func (w *mpsWriter) sides(m *mip.Model) {
	if w.line("RHS"); m.Offset != 0 {
		w.entry("  ", w.rhs, m.ObjectiveName, -m.Offset)
	}
	ranged := false
	for i, name := range m.RowNames {
		_, side, width := rowInMPS(m.RowLower[i], m.RowUpper[i])
		if ranged = ranged || width != 0; side != 0 {
			w.entry("  ", w.rhs, name, side)
		}
	}
	if !ranged {
		return
	}
	w.line("RANGES")
	for i, name := range m.RowNames {
		if _, _, width := rowInMPS(m.RowLower[i], m.RowUpper[i]); width != 0 {
			w.entry("  ", w.ranges, name, width)
		}
	}
}

// bounds writes every bound on whose default readers disagree.
func (w *mpsWriter) bounds(name string, lower, upper float64, integer bool) {
	noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1)
	switch {
	case lower == upper:
		w.entry("FX", w.bound, name, lower)
		return
	case noLower && noUpper:
		w.record("FR", w.bound, name)
		return
	case noLower:
		w.record("MI", w.bound, name)
	case lower != 0 || integer || upper < 0:
		w.entry("LO", w.bound, name, lower)
	}
	if !noUpper {
		w.entry("UP", w.bound, name, upper)
	} else if integer {
		w.record("PL", w.bound, name)
	}
}

// record writes a line that has no value.
func (p *printer) record(kind, first, second string) {
	p.text(" ", kind, " ", first)
	p.tab(14)
	p.line(second)
}

func (w *mpsWriter) entry(kind, first, second string, value float64) {
	w.text(" ", kind, " ", first)
	w.tab(14)
	w.text(second)
	w.tab(24)
	start := len(w.buffer)
	if w.number(value); w.fixed && len(w.buffer)-start > fixedNumberWidth {
		text, exact := squeeze(value)
		if w.buffer = append(w.buffer[:start], text...); !exact {
			w.rounded++
		}
	}
	w.line()
}

// squeeze returns as many digits of value as fit a field of fixed MPS.
func squeeze(value float64) (text []byte, exact bool) {
	for digits := fixedNumberWidth; ; digits-- {
		text = strconv.AppendFloat(text[:0], value, 'g', digits, 64)
		if math.Abs(value) < 1 && !bytes.ContainsRune(text, 'e') {
			text = bytes.Replace(text, []byte("0."), []byte("."), 1)
		}
		// Rounding up must not make a number infinite.
		back, _ := parseNumber(text)
		if math.Abs(back) >= mip.Infinity {
			return strconv.AppendFloat(nil, math.Copysign(0.999999*mip.Infinity, value), 'g', 6, 64), false
		}
		if len(text) <= fixedNumberWidth {
			return text, back == value
		}
	}
}
