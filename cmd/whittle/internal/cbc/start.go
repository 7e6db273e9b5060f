package cbc

import (
	"context"
	"errors"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/whittle/whittle/cmd/whittle/internal/duals"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// loadStart returns nil if there is no start. Pyomo lists only the integers that
// are not 0, so the others are 0 if that can be completed, and otherwise left to the search.
// A file that lists no column is thus the zero point.
func (s *session) loadStart(ctx context.Context, m *mip.Model) ([]float64, error) {
	if s.start == "" {
		return nil, nil
	}
	text, err := os.ReadFile(s.start)
	if err != nil {
		return nil, UsageError{err}
	}
	start, known, err := parseStart(string(text), s.start, m)
	if err != nil {
		return nil, err
	}
	s.log.printf("MIPStart values read for %d variables.", known)
	filled := slices.Clone(start)
	for j, value := range filled {
		if math.IsNaN(value) {
			filled[j] = min(max(0, m.ColLower[j]), m.ColUpper[j])
		}
	}
	if fixed := duals.SolveFixed(ctx, m, filled, s.fixedOptions()); fixed != nil && mip.Check(m, fixed.Values, s.tolerances) == nil {
		return fixed.Values, nil
	}
	if known == 0 {
		return nil, nil
	}
	return start, nil
}

// parseStart reads the lines "index name value", perhaps under a heading.
// It returns NaN for a column that is not listed, and the number of those that are.
func parseStart(text, path string, m *mip.Model) (start []float64, known int, err error) {
	columns := make(map[string]int, m.NumCols())
	for j := range m.NumCols() {
		columns[m.ColName(j)] = j
	}
	start = slices.Repeat([]float64{math.NaN()}, m.NumCols())
	for k, line := range strings.Split(strings.TrimPrefix(text, "\ufeff"), "\n") {
		fields := strings.Fields(strings.TrimPrefix(line, "**"))
		if len(fields) == 0 {
			continue
		}
		_, err := strconv.Atoi(fields[0])
		if err != nil && k == 0 {
			continue
		}
		value := math.NaN()
		if err == nil && len(fields) >= 3 {
			value, err = parseStartValue(fields[2])
		}
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			return nil, 0, &miplib.Error{File: path, Line: k + 1, Err: errors.New("expected an index, a column's name and its value")}
		}
		if j, ok := columns[fields[1]]; ok {
			if math.IsNaN(start[j]) {
				known++
			}
			start[j] = value
		}
	}
	return start, known, nil
}

// parseStartValue takes True and False too, which Pyomo writes for a binary that was given so.
func parseStartValue(text string) (float64, error) {
	switch {
	case strings.EqualFold(text, "true"):
		return 1, nil
	case strings.EqualFold(text, "false"):
		return 0, nil
	}
	return strconv.ParseFloat(text, 64)
}
