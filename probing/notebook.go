package probing

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

const (
	// cliqueMargin is the relative excess by which two literals must overfill a row to exclude each other.
	cliqueMargin = 1e-4
	// The notebook holds at most baseRoom entries and one more for every few
	// nonzeros: past that the search would pay more for them than they give.
	baseRoom, nonzerosPerEntry = 8000, 3
	// maxPerLiteral keeps the first few probes from filling the notebook.
	maxPerLiteral = 200
)

// notebook keeps what follows from single literals.
type notebook struct {
	domain  *domain.Domain
	model   *mip.Model
	shapes  []rowShape
	weights []float64
	room    int

	firstHalf []int32          // for each row of the model, its first one-sided row
	ownRows   []clique.Literal // for each one-sided row, one more than the last literal recorded that is in it

	literals     []Literal
	ends         []int // of the cliques in literals
	pairs        []uint64
	implications []Implication
}

func newNotebook(d *domain.Domain, shapes []rowShape, m *mip.Model, weights []float64) notebook {
	return notebook{
		domain: d, model: m, shapes: shapes, weights: weights, room: baseRoom + m.NumNonzeros()/nonzerosPerEntry,
		firstHalf: firstHalves(m),
		ownRows:   make([]clique.Literal, len(shapes)),
	}
}

// record notes the domain's trail, which follows from l alone.
func (n *notebook) record(l clique.Literal) {
	if n.room <= 0 {
		return
	}
	rows, _ := n.model.Column(int(l.Col()))
	for _, i := range rows {
		for half := n.firstHalf[i]; half < n.firstHalf[i+1]; half++ {
			n.ownRows[half] = l + 1
		}
	}
	floor := max(n.room-maxPerLiteral, 0)
	for steps := n.domain.Trail()[1:]; len(steps) > 0 && n.room > floor; {
		row, size := steps[0].Row(), 1
		for size < len(steps) && steps[size].Row() == row {
			size++
		}
		shape := n.shapes[row]
		switch {
		case n.ownRows[row] == l+1 && (shape.clique || shape.free == 2):
		case shape.clique && size > 1:
			n.addClique(l, steps[:size])
		default:
			n.addEach(l, steps[:min(size, n.room-floor)])
		}
		steps = steps[size:]
	}
}

// addClique notes that l excludes literals which a row already keeps apart.
func (n *notebook) addClique(l clique.Literal, steps []domain.Step) {
	n.literals = append(n.literals, Literal(l))
	for _, step := range steps {
		n.literals = append(n.literals, Literal(clique.Of(step.Col, step.Upper)))
	}
	n.ends = append(n.ends, len(n.literals))
	n.room -= len(steps) + 1
}

func (n *notebook) addEach(l clique.Literal, steps []domain.Step) {
	d := n.domain
	for _, step := range steps {
		switch {
		case d.Binary(step.Col):
			other := clique.Of(step.Col, step.Upper)
			n.pairs = append(n.pairs, uint64(min(l, other))<<32|uint64(max(l, other)))
			n.room -= 2
		case step.Upper && step.Value == d.Upper[step.Col], !step.Upper && step.Value == d.Lower[step.Col]:
			bound := step.Value
			if short, ok := shortDecimal(bound, n.weights[step.Col]); ok {
				bound = short
			}
			if len(n.implications) == cap(n.implications) {
				n.implications = slices.Grow(n.implications, min(n.room, 3*len(n.implications)+maxPerLiteral))
			}
			n.implications = append(n.implications, Implication{Literal(l), step.Col, step.Upper, bound})
			n.room--
		}
	}
}

// stillOpen returns the notes, without what the bounds at depth 0 have since settled.
func (n *notebook) stillOpen() ([][]Literal, []Implication) {
	d := n.domain
	slices.Sort(n.pairs)
	pairs := slices.Compact(n.pairs)
	n.literals, n.ends = slices.Grow(n.literals, 2*len(pairs)), slices.Grow(n.ends, len(pairs))
	for _, pair := range pairs {
		n.literals = append(n.literals, Literal(pair>>32), Literal(pair&math.MaxInt32))
		n.ends = append(n.ends, len(n.literals))
	}
	cliques := make([][]Literal, 0, len(n.ends))
	start := 0
	for _, end := range n.ends {
		open := slices.DeleteFunc(n.literals[start:end], func(l Literal) bool { return d.Fixed(l.Column()) })
		if len(open) > 1 {
			cliques = append(cliques, slices.Clip(open))
		}
		start = end
	}
	return cliques, slices.DeleteFunc(n.implications, func(im Implication) bool {
		return d.Fixed(im.If.Column()) || d.Holds(domain.Bound{Col: im.Column, Upper: im.Upper, Value: im.Bound})
	})
}
