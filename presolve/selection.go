package presolve

import (
	"fmt"
	"strings"

	"github.com/whittle/whittle/internal/naming"
	"github.com/whittle/whittle/mip"
)

// selection is a set of a model's rows and columns, chosen by name.
type selection struct {
	model      *mip.Model
	rows, cols []bool
}

func newSelection(m *mip.Model) *selection {
	return &selection{m, make([]bool, m.NumRows()), make([]bool, m.NumCols())}
}

// hasRow is false for a row that presolve added.
func (s *selection) hasRow(i int32) bool { return int(i) < len(s.rows) && s.rows[i] }

func (s *selection) addName(name string) error {
	if !s.add(func(other string) bool { return other == name }) {
		return fmt.Errorf("the model has no row or column named %q", name)
	}
	return nil
}

// addPattern reads * and ? as wildcards, unless the pattern is a name as it stands.
func (s *selection) addPattern(pattern string) error {
	if err := s.addName(pattern); err == nil || !strings.ContainsAny(pattern, "*?") {
		return err
	}
	expression, err := naming.Pattern(pattern)
	if err != nil {
		return fmt.Errorf("the pattern %q cannot be used: %w", pattern, err)
	}
	if !s.add(expression.MatchString) {
		return fmt.Errorf("no row or column matches %q", pattern)
	}
	return nil
}

func (s *selection) add(matches func(name string) bool) (found bool) {
	for i := range s.rows {
		if matches(s.model.RowName(i)) {
			s.rows[i], found = true, true
		}
	}
	for j := range s.cols {
		if matches(s.model.ColName(j)) {
			s.cols[j], found = true, true
		}
	}
	return found
}
