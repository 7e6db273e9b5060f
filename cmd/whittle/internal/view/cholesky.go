package view

import (
	"context"
	"fmt"
	"iter"
	"math/bits"

	"github.com/whittle/whittle/internal/ordering"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Cholesky shows the factor of AAᵀ in the order of the model's rows and in a
// fill-reducing one. The only error is that of the context.
func Cholesky(ctx context.Context, m *mip.Model) (Section, error) {
	a, n := (*sparse.Matrix)(&m.Matrix), m.NumRows()
	section := Section{Title: "Cholesky factor of AAᵀ"}
	if n == 0 {
		section.Text = "There are no rows, so there is nothing to factorise."
		return section, nil
	}
	after, err := ordering.Sparsest(ctx, n, a)
	if err != nil {
		return section, err
	}
	product, err := ordering.Count(ctx, n, a)
	if err != nil {
		return section, err
	}
	before, natural := ordering.Natural(n, a), make([]int32, n)
	for i := range natural {
		natural[i] = int32(i)
	}
	section.Facts = []Fact{
		{Label: "AAᵀ", Value: count(product), Detail: "nonzeros in both triangles"},
		{Label: "Factor before", Value: count(before.Nonzeros()), Detail: multiplications(before)},
		{Label: "Factor after", Value: count(after.Nonzeros()), Detail: multiplications(after)},
		{Label: "Ordering leaves", Value: percent(float64(after.Nonzeros()) / float64(before.Nonzeros())), Detail: "of the nonzeros"},
	}
	picture := func(title string, order []int32, tree *ordering.Tree) Picture {
		return factorPattern(a, order, tree).picture(title, counted(tree.Nonzeros(), "nonzero"))
	}
	section.Pictures = []Picture{picture("Before ordering", natural, before), picture("After ordering", after.Order, after)}
	section.Keys = []Key{key("entries of AAᵀ", teal), key("fill", orange)}
	return section, ctx.Err()
}

func multiplications(tree *ordering.Tree) string {
	const longest = 1e9 // written out in full
	n := tree.Multiplications()
	if n < longest {
		return counted(int64(n), "multiplication")
	}
	return fmt.Sprintf("%.1e multiplications", n)
}

// cellSet is a set of the cells along one side of a pattern.
type cellSet [(maxCells + 63) / 64]uint64

func (s *cellSet) add(cell int)      { s[cell/64] |= 1 << (cell % 64) }
func (s *cellSet) has(cell int) bool { return s[cell/64]>>(cell%64)&1 != 0 }

func (s *cellSet) join(other *cellSet) {
	for k := range s {
		s[k] |= other[k]
	}
}

func (s *cellSet) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*k + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// factorPattern finds the cells in which the factor has entries, and marks those
// that hold only fill. The order must have the elimination tree that tree has.
//
// The factor may have billions of entries, so it is never formed. A column's
// rows are its own and its children's, and that holds for cells of rows too.
func factorPattern(a *sparse.Matrix, order []int32, tree *ordering.Tree) *pattern {
	n := len(order)
	p, position, skeleton := newPattern(n, n), ordering.Inverse(order), ordering.Skeleton(order, a)
	product, inTree, columns := productCells(p, a, position), ordering.Inverse(tree.Order), make([]cellSet, n)
	for j, vertex := range order {
		cells, x := &columns[j], p.x(j)
		for _, i := range skeleton.Index[skeleton.Start[j]:skeleton.Start[j+1]] {
			cells.add(p.y(i))
		}
		if parent := tree.Parent[inTree[vertex]]; parent >= 0 {
			columns[position[tree.Order[parent]]].join(cells)
		}
		cells.add(x)
		for y := range cells.all() {
			switch {
			case y < x: // a child's row that is eliminated by now
			case y == x || product[x].has(y):
				p.plain[y*p.width+x]++
			default:
				p.marked[y*p.width+x]++
			}
		}
	}
	return p
}

// productCells returns, for each column of cells, those in which AAᵀ has entries.
func productCells(p *pattern, a *sparse.Matrix, position []int32) []cellSet {
	product := make([]cellSet, p.width)
	for k := range a.Lines() {
		var cells cellSet
		rows, _ := a.Line(k)
		for _, i := range rows {
			cells.add(p.y(position[i]))
		}
		for x := range cells.all() {
			product[x].join(&cells)
		}
	}
	return product
}
