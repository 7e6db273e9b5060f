package bnb

import (
	"bytes"

	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
	"github.com/whittle/whittle/probing"
)

// saved returns the stage as plain data, with a tree that may be nil.
func (st *stage) saved(t *keptTree) (*saved.Stage, error) {
	for _, record := range st.records[len(st.savedRecords):] {
		var data bytes.Buffer
		if _, err := record.WriteTo(&data); err != nil {
			return nil, err
		}
		st.savedRecords = append(st.savedRecords, data.Bytes())
	}
	out := &saved.Stage{Model: nameless(st.model), Records: st.savedRecords, Implied: st.implied, Pseudocosts: st.costs.Save()}
	for _, members := range st.cliques {
		out.Cliques = append(out.Cliques, convert(members, func(l probing.Literal) int32 { return int32(l) }))
	}
	out.Implications = convert(st.implications, func(i probing.Implication) saved.Implication {
		return saved.Implication{If: int32(i.If), Then: saved.Bound{Col: i.Column, Upper: i.Upper, Value: i.Bound}}
	})
	cuts := st.cuts
	if t != nil {
		cuts = t.root.cuts
		out.Tree = &saved.Tree{
			RootBounds: savedBounds(t.root.bounds), CutsAreFutile: t.root.cutsAreFutile, Symmetry: t.root.symmetry,
			Done: t.done, Nodes: savedNodes(t.nodes),
		}
	}
	out.Cuts = convert(cuts, func(c *relax.Cut) saved.Cut {
		return saved.Cut{Index: c.Index, Value: c.Value, Side: c.Side, Whole: c.Whole}
	})
	return out, nil
}

func (s *solver) restoreStage(in *saved.Stage) error {
	if err := in.Validate(); err != nil {
		return err
	}
	st := &stage{model: in.Model, implied: in.Implied, savedRecords: in.Records, costs: pseudocost.Load(in.Model.NumCols(), in.Pseudocosts)}
	cols := s.original.NumCols()
	for _, data := range in.Records {
		record, err := presolve.ReadRecord(bytes.NewReader(data))
		if err != nil {
			return err
		}
		if record.Original().NumCols() != cols {
			return saved.ErrInconsistent
		}
		st.records, cols = append(st.records, record), len(record.Columns())
	}
	if s.options.Lazy != nil {
		st.images = imagesThrough(s.original.NumCols(), st.records)
	}
	if st.costs == nil || cols != in.Model.NumCols() || s.options.Lazy != nil && st.images == nil {
		return saved.ErrInconsistent
	}
	for _, members := range in.Cliques {
		st.cliques = append(st.cliques, convert(members, func(l int32) probing.Literal { return probing.Literal(l) }))
	}
	st.implications = convert(in.Implications, func(i saved.Implication) probing.Implication {
		return probing.Implication{If: probing.Literal(i.If), Column: i.Then.Col, Upper: i.Then.Upper, Bound: i.Then.Value}
	})
	st.cuts = convert(in.Cuts, func(c saved.Cut) *relax.Cut {
		return &relax.Cut{Index: c.Index, Value: c.Value, Side: c.Side, Whole: c.Whole}
	})
	if t := in.Tree; t != nil {
		root := &rootState{bounds: loadedBounds(t.RootBounds), cuts: st.cuts, cutsAreFutile: t.CutsAreFutile, symmetry: t.Symmetry}
		st.tree = &keptTree{root, t.Done, loadedNodes(t.Nodes)}
	}
	s.stage = st
	st.guide = st.image(s.best.Values)
	return nil
}

func nameless(m *mip.Model) *mip.Model {
	plain := *m
	plain.ColNames, plain.RowNames = nil, nil
	return &plain
}
