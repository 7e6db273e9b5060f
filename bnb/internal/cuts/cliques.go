package cuts

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/whittle/whittle/internal/clique"
)

const (
	// maxVertices caps the graph, whose adjacency is a square of bits.
	maxVertices = 4096
	// minCliqueWeight is the weight from which a clique is worth a cut.
	minCliqueWeight = 1.02
	// seedsPerVertex is how many different neighbours each vertex grows a clique with.
	seedsPerVertex = 3
)

// cliques grows heavy cliques greedily in the conflict graph of the fractional
// literals, and extends them with literals that are zero at the point.
type cliques struct {
	vertices  []clique.Literal // by falling weight
	vertexOf  []int32          // for each literal, its vertex plus 1
	words     int
	adjacency []uint64
	open      []uint64 // the vertices adjacent to all members
	members   []clique.Literal
	covered   []bool

	seen     []int32 // for each clique of the table or literal, the stamp of its last visit
	stamp    int32
	outsider []clique.Literal
}

func (*cliques) Name() string { return "clique" }

func (s *cliques) Separate(ctx context.Context, r *Round) {
	if r.problem.Cliques.Len() == 0 {
		return
	}
	s.collectVertices(r)
	s.connect(r)
	s.covered = append(s.covered[:0], make([]bool, len(s.vertices))...)
	for v := range s.vertices {
		for skip := 0; skip < seedsPerVertex && !s.covered[v] && !r.spent(ctx); skip++ {
			if s.grow(r, v, skip) < minCliqueWeight {
				continue
			}
			for _, l := range s.members {
				s.covered[s.vertexOf[l]-1] = true
			}
			s.extend(r)
			s.propose(r)
		}
	}
}

func (s *cliques) collectVertices(r *Round) {
	if s.vertexOf == nil {
		s.vertexOf = make([]int32, 2*r.cols)
	}
	for _, l := range s.vertices {
		s.vertexOf[l] = 0
	}
	s.vertices = s.vertices[:0]
	for j := range r.cols {
		if r.slack(j) > atBound && r.domain.Binary(j) {
			for _, l := range []clique.Literal{clique.Of(j, false), clique.Of(j, true)} {
				if len(r.problem.Cliques.Containing(l)) > 0 {
					s.vertices = append(s.vertices, l)
				}
			}
		}
	}
	r.random.Shuffle(len(s.vertices), func(a, b int) { s.vertices[a], s.vertices[b] = s.vertices[b], s.vertices[a] })
	slices.SortStableFunc(s.vertices, func(a, b clique.Literal) int { return cmp.Compare(b.At(r.x), a.At(r.x)) })
	s.vertices = s.vertices[:min(len(s.vertices), maxVertices)]
	for v, l := range s.vertices {
		s.vertexOf[l] = int32(v + 1)
	}
}

func (s *cliques) neighbours(v int) []uint64 { return s.adjacency[v*s.words : (v+1)*s.words] }

func (s *cliques) newStamp(r *Round) {
	if need := max(r.problem.Cliques.Len(), int(2*r.cols)); len(s.seen) < need {
		s.seen = make([]int32, 2*need)
	}
	s.stamp++
}

// connect fills the adjacency from each clique of the table that holds a vertex.
func (s *cliques) connect(r *Round) {
	table := r.problem.Cliques
	s.words = (len(s.vertices) + 63) / 64
	s.adjacency = append(s.adjacency[:0], make([]uint64, s.words*len(s.vertices))...)
	s.newStamp(r)
	var inside []int32
	for _, l := range s.vertices {
		for _, k := range table.Containing(l) {
			if s.seen[k] == s.stamp {
				continue
			}
			s.seen[k], inside = s.stamp, inside[:0]
			for _, other := range table.Clique(k) {
				if v := s.vertexOf[other]; v > 0 {
					inside = append(inside, v-1)
				}
			}
			r.Work += int64(len(table.Clique(k)) + len(inside)*len(inside)/2)
			for _, a := range inside {
				row := s.neighbours(int(a))
				for _, b := range inside {
					row[b>>6] |= 1 << (b & 63)
				}
			}
		}
	}
	for v := range s.vertices {
		s.neighbours(v)[v>>6] &^= 1 << (v & 63)
	}
}

// grow builds a clique from vertex v, passing over its skip heaviest neighbours, and returns its weight.
func (s *cliques) grow(r *Round, v, skip int) float64 {
	s.open = append(s.open[:0], s.neighbours(v)...)
	s.members = append(s.members[:0], s.vertices[v])
	weight := s.vertices[v].At(r.x)
	for w := range s.open {
		for s.open[w] != 0 {
			next := w<<6 | bits.TrailingZeros64(s.open[w])
			if skip > 0 {
				skip--
				s.open[w] &= s.open[w] - 1
				continue
			}
			s.members, weight = append(s.members, s.vertices[next]), weight+s.vertices[next].At(r.x)
			for k, word := range s.neighbours(next) {
				s.open[k] &= word
			}
			r.Work += int64(s.words)
		}
	}
	return weight
}

// extend adds literals outside the graph that exclude every member.
func (s *cliques) extend(r *Round) {
	table := r.problem.Cliques
	s.newStamp(r)
	s.outsider = s.outsider[:0]
	for _, k := range table.Containing(s.members[len(s.members)-1]) {
		r.Work += int64(len(table.Clique(k)))
		for _, l := range table.Clique(k) {
			if s.seen[l] != s.stamp && r.slack(l.Col()) <= atBound && r.domain.Binary(l.Col()) {
				s.seen[l] = s.stamp
				s.outsider = append(s.outsider, l)
			}
		}
	}
	for _, l := range s.outsider {
		if len(s.members) >= r.maxLength() || r.Work > r.limit {
			return
		}
		fits := true
		for p := 0; p < len(s.members) && fits; p++ {
			fits = table.Exclusive(l, s.members[p])
			r.Work += int64(10 + 3*len(table.Containing(l)))
		}
		if fits {
			s.members = append(s.members, l)
		}
	}
}

func (s *cliques) propose(r *Round) {
	r.cut.Clear()
	r.cut.Side.Add(1)
	for _, l := range s.members {
		if l.One() {
			r.cut.Add(l.Col(), 1, 1)
		} else {
			r.cut.Add(l.Col(), -1, 1)
			r.cut.Side.Add(-1)
		}
	}
	r.propose(0)
}
