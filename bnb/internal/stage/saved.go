package stage

import (
	"bytes"

	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/presolve"
	"github.com/whittle/whittle/probing"
)

// Save returns the stage as plain data, with a tree that may be nil. The tree's nodes are left out.
func (s *Stage) Save(t *Tree) (*saved.Stage, error) {
	for _, record := range s.Records[len(s.savedRecords):] {
		var data bytes.Buffer
		if _, err := record.WriteTo(&data); err != nil {
			return nil, err
		}
		s.savedRecords = append(s.savedRecords, data.Bytes())
	}
	out := &saved.Stage{Model: saved.Nameless(s.Model), Records: s.savedRecords, Implied: s.Implied, Pseudocosts: s.Pseudocosts.Save()}
	for _, members := range s.Cliques {
		out.Cliques = append(out.Cliques, seq.Map(members, func(l probing.Literal) int32 { return int32(l) }))
	}
	out.Implications = seq.Map(s.Implications, func(i probing.Implication) saved.Implication {
		return saved.Implication{If: int32(i.If), Then: saved.Bound{Col: i.Column, Upper: i.Upper, Value: i.Bound}}
	})
	cuts := s.Cuts
	if t != nil {
		cuts = t.Root.Cuts
		out.Tree = &saved.Tree{
			RootBounds: tree.SaveBounds(t.Root.Bounds), CutsAreFutile: t.Root.CutsAreFutile, Symmetry: t.Root.Symmetry,
			Done: t.Done,
		}
	}
	out.Cuts = seq.Map(cuts, func(c *relax.Cut) saved.Cut {
		return saved.Cut{Index: c.Index, Value: c.Value, Side: c.Side, Whole: c.Integral}
	})
	return out, nil
}

// Load undoes Save, for an original with so many columns.
func Load(in *saved.Stage, cols int) (*Stage, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	s := &Stage{Model: in.Model, Implied: in.Implied, savedRecords: in.Records, Pseudocosts: pseudocost.Load(in.Model.NumCols(), in.Pseudocosts)}
	for _, data := range in.Records {
		record, err := presolve.ReadRecord(bytes.NewReader(data))
		if err != nil {
			return nil, err
		}
		if record.Original().NumCols() != cols {
			return nil, saved.ErrInconsistent
		}
		s.Records, cols = append(s.Records, record), len(record.Columns())
	}
	if s.Pseudocosts == nil || cols != in.Model.NumCols() {
		return nil, saved.ErrInconsistent
	}
	for _, members := range in.Cliques {
		s.Cliques = append(s.Cliques, seq.Map(members, func(l int32) probing.Literal { return probing.Literal(l) }))
	}
	s.Implications = seq.Map(in.Implications, func(i saved.Implication) probing.Implication {
		return probing.Implication{If: probing.Literal(i.If), Column: i.Then.Col, Upper: i.Then.Upper, Bound: i.Then.Value}
	})
	s.Cuts = seq.Map(in.Cuts, func(c saved.Cut) *relax.Cut {
		return &relax.Cut{Index: c.Index, Value: c.Value, Side: c.Side, Integral: c.Whole}
	})
	if t := in.Tree; t != nil {
		root := &Root{Bounds: tree.LoadBounds(t.RootBounds), Cuts: s.Cuts, CutsAreFutile: t.CutsAreFutile, Symmetry: t.Symmetry}
		s.Tree = &Tree{root, t.Done, tree.Load(t.Nodes)}
	}
	return s, nil
}
