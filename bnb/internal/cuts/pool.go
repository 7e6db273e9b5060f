package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
)

const (
	// Up to shortCut entries, one shared column makes a large cosine, and a cut is cheap: it may have maxShortParallelism.
	shortCut, maxShortParallelism = 10, 0.6
	// minScoreShare is the least score selected, beside the best.
	minScoreShare = 0.02
	// lengthPenalty is the power of its length by which a cut's score is divided.
	lengthPenalty = 0.5
)

// Pool holds the cuts found so far, in the LP or not.
type Pool struct {
	// Origin is stamped on the cuts that are added.
	Origin int
	// Added, if set, sees every new cut.
	Added func(cut *relax.Cut, origin int)
	// Used counts, for each origin, the cuts that have entered the LP.
	Used []int

	params  *params.Set
	entries []*entry
	byShape map[uint64]*entry
	ranked  []*entry
	// chosen lists, for each column, its entries in the cuts selected so far.
	chosen  [][]chosenEntry
	cosines []float64
}

type entry struct {
	*relax.Cut
	shape       uint64
	norm, score float64
	origin, age int
	used        bool
}

type chosenEntry struct {
	cut  int32
	unit float64
}

func newPool(cols int, p *params.Set) *Pool {
	return &Pool{params: p, byShape: map[uint64]*entry{}, chosen: make([][]chosenEntry, cols), Used: make([]int, len(Separators()))}
}

// add stores the cut unless a parallel one is as tight.
func (p *Pool) add(cut *relax.Cut) bool {
	e := &entry{Cut: cut, origin: p.Origin}
	for _, v := range cut.Value {
		e.norm += v * v
	}
	e.norm = math.Sqrt(e.norm)
	for k, j := range cut.Index {
		// A sum of mixed words, so that the order of the entries does not matter.
		word := (uint64(j)<<32 | uint64(math.Float32bits(float32(cut.Value[k]/e.norm))>>4)) * 0x9e3779b97f4a7c15
		e.shape += (word ^ word>>29) * 0xbf58476d1ce4e5b9
	}
	if twin := p.byShape[e.shape]; twin != nil {
		if twin.Side/twin.norm <= cut.Side/e.norm+atBound {
			return false
		}
		twin.age = p.params.Cuts.PoolAge
	}
	if p.Added != nil {
		p.Added(cut, p.Origin)
	}
	p.byShape[e.shape] = e
	p.entries = append(p.entries, e)
	return true
}

// Import stores a twin of another search's cut over the same columns, and returns it.
func (p *Pool) Import(cut *relax.Cut) *relax.Cut {
	twin := cut.Twin()
	if p.add(twin) {
		p.entries[len(p.entries)-1].used = true
	}
	return twin
}

// Select returns at most count cuts of the pool that cut the point off deeply
// and in different directions, with at most so many nonzeros. The others age.
func (r *Round) Select(count, nonzeros int) []*relax.Cut {
	p := r.Pool
	r.rank()
	var cuts []*relax.Cut
	for _, e := range p.ranked {
		if len(cuts) == count || nonzeros <= 0 || e.score < minScoreShare*p.ranked[0].score {
			break
		}
		if r.parallelToChosen(e, len(cuts)) {
			continue
		}
		for k, j := range e.Index {
			p.chosen[j] = append(p.chosen[j], chosenEntry{int32(len(cuts)), e.Value[k] / e.norm})
		}
		cuts, nonzeros, e.age = append(cuts, e.Cut), nonzeros-len(e.Index), 0
		if !e.used {
			e.used = true
			p.Used[e.origin]++
		}
	}
	for _, cut := range cuts {
		for _, j := range cut.Index {
			p.chosen[j] = p.chosen[j][:0]
		}
	}
	return cuts
}

// rank forgets old cuts, and lists the violated ones by falling score.
func (r *Round) rank() {
	p := r.Pool
	p.ranked = p.ranked[:0]
	p.entries = slices.DeleteFunc(p.entries, func(e *entry) bool {
		if e.InLP {
			return false
		}
		if e.age++; e.age > p.params.Cuts.PoolAge {
			if p.byShape[e.shape] == e {
				delete(p.byShape, e.shape)
			}
			return true
		}
		r.Work += int64(len(e.Index))
		if violation := sparse.Dot(e.Index, e.Value, r.x) - e.Side; violation > minEfficacy*e.norm {
			e.score = r.score(e, violation)
			p.ranked = append(p.ranked, e)
		}
		return false
	})
	slices.SortStableFunc(p.ranked, func(a, b *entry) int { return cmp.Compare(b.score, a.score) })
}

// score is the distance to the cut along the columns that can move towards it, with a penalty for length.
func (r *Round) score(e *entry, violation float64) float64 {
	squares := 0.0
	for k, j := range e.Index {
		if v := e.Value[k]; math.Abs(r.x[j]-r.least(j, v)) > atBound {
			squares += v * v
		}
	}
	return violation / max(math.Sqrt(squares), minEfficacy*e.norm) / math.Pow(float64(len(e.Index)), lengthPenalty)
}

func (r *Round) parallelToChosen(e *entry, chosen int) bool {
	p := r.Pool
	p.cosines = reuse.Resized(p.cosines, chosen)
	clear(p.cosines)
	for k, j := range e.Index {
		for _, other := range p.chosen[j] {
			p.cosines[other.cut] += other.unit * e.Value[k]
		}
		r.Work += int64(len(p.chosen[j]))
	}
	limit := p.params.Cuts.MaxParallelism
	if len(e.Index) <= shortCut {
		limit = maxShortParallelism
	}
	return chosen > 0 && slices.Max(p.cosines) > limit*e.norm
}
