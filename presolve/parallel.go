package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/reuse"
)

// member is a line that is scale times the line its class has in common.
type member struct {
	line  int32
	scale float64
}

type hashedLine struct {
	hash uint64
	member
}

// parallelFinder groups rows, or columns, that are multiples of each other.
type parallelFinder struct {
	lines [][]entry
	// crossing, if not nil, makes entries count only where the crossing line has another.
	crossing [][]entry

	dense  []float64 // zero between uses
	hashed []hashedLine
	seen   []uint8
}

// parallelClasses returns each set of two or more parallel lines, in a repeatable
// order. With ignoreSingletons, an entry alone in its crossing line does not count.
func (p *problem) parallelClasses(lines, crossing [][]entry, ignoreSingletons bool) [][]member {
	f := &p.finder
	f.lines, f.crossing, f.dense = lines, nil, reuse.Zeroed(f.dense, len(crossing))
	if ignoreSingletons {
		f.crossing = crossing
	}
	return f.classes(p)
}

func (f *parallelFinder) counts(e entry) bool {
	return f.crossing == nil || len(f.crossing[e.index]) > 1
}

func (f *parallelFinder) classes(p *problem) [][]member {
	hashed := f.collisions(p)
	sortWatching(&p.budget, hashed, func(a, b hashedLine) int {
		if a.hash != b.hash {
			return cmp.Compare(a.hash, b.hash)
		}
		return int(a.line - b.line)
	})
	var classes [][]member
	members := make([]member, 0, len(hashed))
	for len(hashed) > 1 && !p.stopped() {
		n := 1
		for n < len(hashed) && hashed[n].hash == hashed[0].hash {
			n++
		}
		start := len(members)
		members = f.appendParallel(members, hashed[:n])
		if len(members) > start+1 {
			classes = append(classes, members[start:])
		}
		hashed = hashed[n:]
	}
	return classes
}

// collisions hashes every line, and returns those that may share their hash, so
// that few are left to sort.
func (f *parallelFinder) collisions(p *problem) []hashedLine {
	f.hashed = grown(f.hashed, len(f.lines))
	hashed := f.hashed
	for k, line := range f.lines {
		if len(line) == 0 {
			continue
		}
		if p.spend(len(line)); p.stopped() {
			return nil
		}
		if hash, scale := f.hash(line); scale != 0 {
			hashed = append(hashed, hashedLine{hash, member{int32(k), scale}})
		}
	}
	f.seen = reuse.Zeroed(f.seen, 8*len(hashed))
	seen := f.seen
	slot := func(h hashedLine) *uint8 { return &seen[(h.hash>>32)*uint64(len(seen))>>32] }
	for _, h := range hashed {
		if p.endsAfter(1) {
			return nil
		}
		*slot(h) = min(*slot(h)+1, 2)
	}
	return slices.DeleteFunc(hashed, func(h hashedLine) bool { return p.endsAfter(1) || *slot(h) < 2 })
}

// hash does not depend on the line's order or scale. The scale is its entry of least index.
func (f *parallelFinder) hash(line []entry) (hash uint64, scale float64) {
	first := int32(math.MaxInt32)
	for _, e := range line {
		if e.index < first && f.counts(e) {
			first, scale = e.index, e.value
		}
	}
	inverse := 1 / scale
	for _, e := range line {
		if f.counts(e) {
			// Single precision hides round-off.
			hash += scramble(uint64(e.index)<<32 | uint64(math.Float32bits(float32(e.value*inverse))))
		}
	}
	return hash, scale
}

// appendParallel appends those of the candidates that are parallel to the first.
func (f *parallelFinder) appendParallel(members []member, candidates []hashedLine) []member {
	if len(candidates) < 2 {
		return members
	}
	first, length := candidates[0], 0
	for _, e := range f.lines[first.line] {
		if f.counts(e) {
			f.dense[e.index] = e.value / first.scale
			length++
		}
	}
	for _, c := range candidates {
		if f.matches(c.member, length) {
			members = append(members, c.member)
		}
	}
	for _, e := range f.lines[first.line] {
		f.dense[e.index] = 0
	}
	return members
}

func (f *parallelFinder) matches(m member, length int) bool {
	for _, e := range f.lines[m.line] {
		if f.counts(e) {
			if !nearlyEqual(e.value, m.scale*f.dense[e.index]) {
				return false
			}
			length--
		}
	}
	return length == 0
}
