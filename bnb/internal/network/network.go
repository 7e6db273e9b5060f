// Package network finds the flow networks among a model's rows, and small cuts in them.
//
// It only guides the choice of rows to add up. No cut's validity rests on it.
package network

import (
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/problem"
)

// Outside is the node at the other end of each arc that only one row has.
const Outside = 0

// Network is a connected set of flow balances.
type Network struct {
	// Nodes[Outside] has no row. Its balance is minus the sum of all others.
	Nodes []Node
	Arcs  []Arc
}

// Node is a row that, multiplied by Weight, is the inflow less the outflow.
type Node struct {
	Row     int32
	Weight  float64
	In, Out []int32 // arcs
}

// Arc is a column.
type Arc struct{ Col, From, To int32 }

// Reversed returns the network with every arc turned round, in which supplies are demands.
func (n *Network) Reversed() *Network {
	r := &Network{Nodes: slices.Clone(n.Nodes), Arcs: slices.Clone(n.Arcs)}
	for k, v := range r.Nodes {
		r.Nodes[k] = Node{v.Row, -v.Weight, v.Out, v.In}
	}
	for k, a := range r.Arcs {
		r.Arcs[k] = Arc{a.Col, a.To, a.From}
	}
	return r
}

// Find returns the networks of a problem that have an arc with a variable upper bound.
func Find(p *problem.Problem) []*Network {
	f := finder{Problem: p, taken: make([]bool, p.NumRows()), ends: make([]end, p.NumCols())}
	if !slices.ContainsFunc(p.Above, func(bounds []problem.VariableBound) bool { return len(bounds) > 0 }) {
		return nil
	}
	for i := range p.NumRows() {
		f.taken[i] = !f.isBalance(i)
	}
	var networks []*Network
	for i := range int32(p.NumRows()) {
		if f.taken[i] || p.RowLower[i] != p.RowUpper[i] {
			continue
		}
		if n := f.grow(i); slices.ContainsFunc(n.Arcs, func(a Arc) bool { return len(p.Above[a.Col]) > 0 }) {
			networks = append(networks, n)
		}
	}
	return networks
}

type finder struct {
	*problem.Problem
	// taken marks the rows that are nodes, or cannot be.
	taken []bool
	ends  []end // by column
}

// end says which arc a column is. A column that is in no network yet has none.
type end struct {
	network *Network
	arc     int32
}

// isBalance reports whether row i has entries of one size, on columns with lower bounds that are not all binary.
func (f *finder) isBalance(i int) bool {
	index, value := f.Rows.Line(i)
	flows := false
	for k, j := range index {
		if math.Abs(value[k]) != math.Abs(value[0]) || math.IsInf(f.ColLower[j], -1) {
			return false
		}
		flows = flows || !f.Integer[j] || f.ColUpper[j]-f.ColLower[j] > 1
	}
	return flows
}

// grow collects the network of a row. Equations go first, since a capacity looks like an inequality of flows.
func (f *finder) grow(start int32) *Network {
	n := &Network{Nodes: []Node{{Row: -1}}}
	f.add(n, start)
	for _, equations := range [...]bool{true, false} {
		for a := 0; a < len(n.Arcs); a++ { //nolint:intrange // The list grows.
			rows, _ := f.Column(int(n.Arcs[a].Col))
			for _, i := range rows {
				if !f.taken[i] && (!equations || f.RowLower[i] == f.RowUpper[i]) {
					f.add(n, i)
				}
			}
		}
	}
	for a, arc := range n.Arcs {
		n.Nodes[arc.From].Out = append(n.Nodes[arc.From].Out, int32(a))
		n.Nodes[arc.To].In = append(n.Nodes[arc.To].In, int32(a))
	}
	return n
}

// add makes row i a node, if one of its two signs fits all the arcs that it meets.
func (f *finder) add(n *Network, i int32) {
	f.taken[i] = true
	index, value := f.Rows.Line(int(i))
	weight := 1 / math.Abs(value[0])
	if !f.fits(n, index, value, weight) {
		if weight = -weight; !f.fits(n, index, value, weight) {
			return
		}
	}
	node := int32(len(n.Nodes))
	n.Nodes = append(n.Nodes, Node{Row: i, Weight: weight})
	for k, j := range index {
		if f.ends[j].network == nil {
			f.ends[j] = end{n, int32(len(n.Arcs))}
			n.Arcs = append(n.Arcs, Arc{Col: j})
		}
		*n.Arcs[f.ends[j].arc].end(weight*value[k] > 0) = node
	}
}

func (f *finder) fits(n *Network, index []int32, value []float64, weight float64) bool {
	for k, j := range index {
		if e := f.ends[j]; e.network != nil && (e.network != n || *n.Arcs[e.arc].end(weight*value[k] > 0) != Outside) {
			return false
		}
	}
	return true
}

func (a *Arc) end(head bool) *int32 {
	if head {
		return &a.To
	}
	return &a.From
}
