package miplib

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/whittle/whittle/internal/compression"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// WriteOptions adjusts the writing of a model. The zero value is the default.
type WriteOptions struct {
	// Format is the format to write. Auto goes by the file's name, or without one is FreeMPS.
	Format Format
	// KeepRanges writes a row with two sides in LP as "-4 <= x - y <= 6", which few other solvers read.
	KeepRanges bool
	// Warn receives what the format could not hold as it was.
	Warn func(error)
}

// FormatOf returns the format that a file's name asks for: FreeMPS for .mps, LP for .lp
// and NL for .nl, in any letter case, and perhaps followed by .gz, .xz or .zst.
func FormatOf(path string) (Format, error) {
	path = strings.ToLower(path)
	if extension := filepath.Ext(path); extension == ".gz" || extension == ".xz" || extension == ".zst" {
		path = strings.TrimSuffix(path, extension)
	}
	switch filepath.Ext(path) {
	case ".mps":
		return FreeMPS, nil
	case ".lp":
		return LP, nil
	case ".nl":
		return NL, nil
	}
	return Auto, errors.New("the name must end in .mps, .lp or .nl, perhaps followed by .gz, .xz or .zst")
}

// WriteModel writes m to the named file, compressed if the name ends in .gz, .xz or .zst.
// The names of STUB.nl go to STUB.row and STUB.col.
func WriteModel(ctx context.Context, path string, m *mip.Model, options WriteOptions) error {
	if options.Format == Auto {
		var err error
		if options.Format, err = FormatOf(path); err != nil {
			return &Error{File: path, Err: err}
		}
	}
	if options.Format == NL {
		return writeNLFiles(ctx, path, m, options)
	}
	return compression.Write(path, func(w io.Writer) error { return EncodeModel(ctx, w, m, options) })
}

// EncodeModel writes m to w. Names that the format cannot hold are changed in a
// way that [ReadSolution] undoes. A row with two sides becomes two rows in LP, by default.
// Logical constraints are written in forms that other solvers read too.
func EncodeModel(ctx context.Context, w io.Writer, m *mip.Model, options WriteOptions) error {
	if err := m.Validate(); err != nil {
		return err
	}
	if options.Format == Auto {
		options.Format = FreeMPS
	}
	if options.Warn == nil {
		options.Warn = func(error) {}
	}
	if options.Format == NL {
		return encodeNL(&printer{ctx: ctx, out: w}, m, options)
	}
	m = plainLogical(m, options)
	p := &printer{ctx: ctx, out: w}
	switch options.Format {
	case FreeMPS, FixedMPS:
		writer := mpsWriter{printer: p, fixed: options.Format == FixedMPS}
		if writer.model(renamed(splitRows(m, exceedsRange), options)); writer.rounded > 0 {
			options.Warn(fmt.Errorf("%d numbers are rounded to the %d characters of fixed MPS", writer.rounded, fixedNumberWidth))
		}
	case LP:
		split := hasTwoSides
		if options.KeepRanges {
			split = func(lower, upper float64) bool { return lower > upper }
		}
		writeLP(p, renamed(splitRows(m, split), options))
	default:
		return fmt.Errorf("there is no format %d", options.Format)
	}
	return p.flush()
}

// renamed returns m with names, all of which the format can hold.
func renamed(m *mip.Model, options WriteOptions) *mip.Model {
	rules := namingOf(options.Format)
	if len(m.SOS) > 0 {
		rules = rules.besideSets()
	}
	// fit returns names that differ from each other and from those taken.
	fit := func(taken, names []string, prefix, what string) []string {
		if len(taken) > 0 {
			names = append(taken, names...)
		}
		fitted := rules.fit(names, prefix)[len(taken):]
		warnOfRenaming(names[len(taken):], fitted, what, options.Warn)
		return fitted
	}
	c := *m
	rows := fit(nil, append(rowNames(m), listNames(len(m.Indicators), m.IndicatorName)...), "R", "row")
	c.RowNames, c.ObjectiveName = rows[:m.NumRows()], rows[m.NumRows()]
	c.ColNames = fit(nil, columnNames(m), "C", "column")
	c.Indicators, c.SOS = slices.Clone(m.Indicators), slices.Clone(m.SOS)
	for k, name := range rows[m.NumRows()+1:] {
		c.Indicators[k].Then.Name = name
	}
	if len(m.SOS) > 0 { // SCIP takes a set's name that is a column's for a member
		for k, name := range fit(slices.Concat(rows, c.ColNames), listNames(len(m.SOS), m.SOSName), "R", "set") {
			c.SOS[k].Name = name
		}
	}
	c.Name = strings.Join(strings.FieldsFunc(excerpt([]byte(m.Name)), isBlank), "_")
	return &c
}

func warnOfRenaming(names, fitted []string, what string, warn func(error)) {
	changed, example := 0, 0
	for k := range slices.Backward(names) {
		if fitted[k] != names[k] {
			changed, example = changed+1, k
		}
	}
	if changed > 0 {
		warn(fmt.Errorf("the format cannot hold %d of the %s names; for one, %q is written as %s",
			changed, what, excerpt([]byte(names[example])), fitted[example]))
	}
}

func hasTwoSides(lower, upper float64) bool {
	return lower != upper && !math.IsInf(lower, -1) && !math.IsInf(upper, 1)
}

// exceedsRange reports whether a RANGES entry cannot give a row its sides.
func exceedsRange(lower, upper float64) bool {
	return hasTwoSides(lower, upper) && (lower > upper || upper-lower >= mip.Infinity/2)
}

const upperSuffix = "_upper"

// splitRows returns m with the upper side of each chosen row moved to a new row at the end.
func splitRows(m *mip.Model, chosen func(lower, upper float64) bool) *mip.Model {
	var rows []int
	for i := range m.RowLower {
		if chosen(m.RowLower[i], m.RowUpper[i]) {
			rows = append(rows, i)
		}
	}
	if len(rows) == 0 {
		return m
	}
	c := *m
	c.RowLower, c.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	c.RowNames = listNames(m.NumRows(), m.RowName)
	byRow := (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows())
	for _, i := range rows {
		byRow.Append(byRow.Line(i))
		c.RowLower, c.RowUpper = append(c.RowLower, math.Inf(-1)), append(c.RowUpper, m.RowUpper[i])
		c.RowNames, c.RowUpper[i] = append(c.RowNames, c.RowNames[i]+upperSuffix), math.Inf(1)
	}
	c.Matrix = mip.Matrix(byRow.Transpose(m.NumCols()))
	return &c
}
