package saved

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// ErrInconsistent marks data that passes its checksum but that no search wrote.
var ErrInconsistent = errors.New("it is damaged: its parts do not fit together")

// Validate checks that every index of the stage is in range.
func (st *Stage) Validate() error {
	if err := ValidateModel(st.Model); err != nil {
		return err
	}
	cols := columns(st.Model.NumCols())
	sound := len(st.Implied) == int(cols)
	for _, clique := range st.Cliques {
		sound = sound && (2 * cols).hasAll(clique)
	}
	for _, i := range st.Implications {
		sound = sound && (2 * cols).has(i.If) && cols.fits(i.Then)
	}
	for _, cut := range st.Cuts {
		sound = sound && len(cut.Index) > 0 && len(cut.Index) == len(cut.Value) && cols.hasAll(cut.Index)
	}
	if !sound || st.Tree != nil && !cols.fitAll(st.Tree.RootBounds) {
		return ErrInconsistent
	}
	if st.Tree == nil {
		return nil
	}
	return ValidateNodes(st.Tree.Nodes, int(cols))
}

// ValidateModel checks that a search can take m: it is valid, and each indicator is a bound on another column.
func ValidateModel(m *mip.Model) error {
	if err := m.Validate(); err != nil {
		return fmt.Errorf("%w: %w", ErrInconsistent, err)
	}
	for _, c := range m.Indicators {
		if terms := c.Then.Terms; len(terms) != 1 || terms[0].Coef != 1 || terms[0].Var == c.If {
			return ErrInconsistent
		}
	}
	return nil
}

// ValidateNodes checks that nodes form a tree over so many columns.
func ValidateNodes(nodes []Node, cols int) error {
	for k, n := range nodes {
		placed := n.Parent == -1 || n.Parent >= 0 && int(n.Parent) < k && !nodes[n.Parent].Open && columns(cols).fits(n.Branch)
		if !placed || !columns(cols).fitAll(n.Deduced) || math.IsNaN(n.Bound) || n.Decided < 0 || int(n.Decided) > len(n.Deduced) {
			return ErrInconsistent
		}
	}
	return nil
}

type columns int

func (c columns) has(j int32) bool  { return j >= 0 && int(j) < int(c) }
func (c columns) fits(b Bound) bool { return c.has(b.Col) && !math.IsNaN(b.Value) }

func (c columns) hasAll(index []int32) bool {
	return !slices.ContainsFunc(index, func(j int32) bool { return !c.has(j) })
}

func (c columns) fitAll(bounds []Bound) bool {
	return !slices.ContainsFunc(bounds, func(b Bound) bool { return !c.fits(b) })
}
