package cholesky

import (
	"context"
	"slices"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/kernel"
	"github.com/whittle/whittle/internal/ordering"
	"github.com/whittle/whittle/internal/sparse"
)

const (
	// Wide supernodes are cut into panels that the kernel takes in one pass.
	panelWidth = kernel.MaxDepth
	// The factor is allocated this many entries at a time: in one piece, zeroing it could outlast a time limit.
	slabEntries = 1 << 20
)

// Factor is L·D·Lᵀ with a unit diagonal in L, numbered by the columns of its tree.
type Factor struct {
	panels   []panel
	rows     []int32
	updates  []update
	diagonal []float64
	least    []float64 // the signed bound that each pivot keeps in exact arithmetic
	gathered []float64

	schedule
}

// panel is a run of columns stored as one dense block. Its rows begin with its own columns.
type panel struct {
	first, width, height int
	rows                 int // an offset into Factor.rows
	values               []float64
	updates, updatesEnd  int
}

// update says that count rows of an earlier panel, from its row number top on, are columns of this one.
type update struct{ source, top, count int32 }

func (f *Factor) rowsOf(p *panel) []int32 { return f.rows[p.rows:][:p.height] }

func (f *Factor) block(p *panel) kernel.Block {
	return kernel.Block{Data: p.values, Stride: p.height}
}

// NewFactor lays out the factor of a pattern of cliques under the given tree.
// The only error is that of the context.
func NewFactor(ctx context.Context, tree *ordering.Tree, cliques *sparse.Matrix, threads int) (*Factor, error) {
	n := len(tree.Order)
	f := &Factor{diagonal: make([]float64, n), least: make([]float64, n), gathered: make([]float64, n)}
	starts := tree.Supernodes(panelWidth)
	f.panels = make([]panel, len(starts)-1)
	panelOf := make([]int32, n)
	rows := 0
	for s := range f.panels {
		first, end := int(starts[s]), int(starts[s+1])
		width := end - first
		height := width - 1 + int(tree.Count[end-1])
		f.panels[s] = panel{first: first, width: width, height: height, rows: rows}
		rows += height
		for j := first; j < end; j++ {
			panelOf[j] = int32(s)
		}
	}
	f.rows = make([]int32, rows)
	if err := f.allocateValues(ctx); err != nil {
		return nil, err
	}
	parent := make([]int32, len(f.panels))
	for s := range parent {
		if parent[s] = tree.Parent[starts[s+1]-1]; parent[s] >= 0 {
			parent[s] = panelOf[parent[s]]
		}
	}
	below := ordering.Skeleton(tree.Order, cliques)
	if err := f.listRows(ctx, &below, panelOf, parent); err != nil {
		return nil, err
	}
	return f, halt.Steps(ctx, func() { f.listUpdates(panelOf) }, func() { f.plan(parent, threads) })
}

// allocateValues gives the panels their storage, in slabs that end where a panel does.
func (f *Factor) allocateValues(ctx context.Context) error {
	for rest := f.panels; len(rest) > 0; {
		count, size := 0, 0
		for ; count < len(rest) && size < slabEntries; count++ {
			size += rest[count].height * rest[count].width
		}
		slab := make([]float64, size)
		for k := range count {
			entries := rest[k].height * rest[k].width
			rest[k].values, slab = slab[:entries], slab[entries:]
		}
		if rest = rest[count:]; ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

// listRows enters each row in the panels on the paths from its entries up to its own.
func (f *Factor) listRows(ctx context.Context, below *sparse.Matrix, panelOf, parent []int32) error {
	left := ordering.Incidence(len(panelOf), below)
	filled, last := make([]int, len(f.panels)), slices.Repeat([]int32{-1}, len(f.panels))
	for s := range filled {
		filled[s] = f.panels[s].rows
	}
	enter := func(s, i int32) {
		f.rows[filled[s]], last[s] = i, i
		filled[s]++
	}
	var poller halt.Poller
	for i := range int32(len(panelOf)) {
		enter(panelOf[i], i)
		entered := 1
		for _, j := range left.Index[left.Start[i]:left.Start[i+1]] {
			for s := panelOf[j]; last[s] != i; s = parent[s] {
				enter(s, i)
				entered++
			}
		}
		if err := poller.After(ctx, entered); err != nil {
			return err
		}
	}
	return nil
}

// listUpdates fixes the order in which each panel is updated, so that threads cannot change it.
func (f *Factor) listUpdates(panelOf []int32) {
	each := func(visit func(target *panel, u update)) {
		for s := range f.panels {
			rows := f.rowsOf(&f.panels[s])
			for top := f.panels[s].width; top < len(rows); {
				target, end := panelOf[rows[top]], top+1
				for end < len(rows) && panelOf[rows[end]] == target {
					end++
				}
				visit(&f.panels[target], update{int32(s), int32(top), int32(end - top)})
				top = end
			}
		}
	}
	each(func(target *panel, _ update) { target.updatesEnd++ })
	total := 0
	for s := range f.panels {
		p := &f.panels[s]
		p.updates, p.updatesEnd, total = total, total, total+p.updatesEnd
	}
	f.updates = make([]update, total)
	each(func(target *panel, u update) {
		f.updates[target.updatesEnd] = u
		target.updatesEnd++
	})
}
