package presolve

import (
	"cmp"
	"math"
)

// Singleton columns of one inequality that gain by using up its slack form a
// knapsack, which some optimal solution fills in order of gain for each unit of
// slack. A column that fits whatever the other columns do is fixed full, and one
// that never gets room is fixed empty. Integer columns take part among those of
// equal weight. Only the fixings need undoing.
func stuffingRule() rule {
	var s stuffer
	return rule{
		name: "stuffing", summary: "fixes singleton columns that share an inequality, in order of their gain",
		sweep: s.sweep, cutsFeasible: true,
	}
}

// filler is a singleton column that competes for a row's slack.
type filler struct {
	entry
	step float64 // the weight of an integer column, and zero for a continuous one
	gain float64 // for each unit of slack
	// stepGain orders integer columns whose gains round to the same.
	stepGain float64
}

type stuffer struct {
	fillers []filler
	fixings []entry
}

func (s *stuffer) sweep(p *problem) {
	singletons := make([]int32, p.numRows())
	for _, col := range p.cols {
		if len(col) == 1 {
			singletons[col[0].index]++
		}
	}
	for i := range p.numRows() {
		if singletons[i] == 0 || !p.rowChanged(i) || p.stopped() {
			continue
		}
		if h, ok := p.onlyHalf(i); ok {
			p.because(i, none)
			s.stuffRow(p, h)
		}
	}
}

func (s *stuffer) stuffRow(p *problem, h half) {
	s.fillers = s.fillers[:0]
	p.spend(len(p.rows[h.row]))
	for _, e := range p.rows[h.row] {
		j := e.index
		if gain := -p.cost[j] / (h.sign * e.value); len(p.cols[j]) == 1 && gain > 0 && !p.isLogical(j) && p.hasIntegralBounds(j) {
			f := filler{entry: e, gain: gain}
			if p.isIntegral(j) {
				f.step, f.stepGain = math.Abs(e.value), math.Abs(p.cost[j])
			}
			s.fillers = append(s.fillers, f)
		}
	}
	sortWatching(&p.budget, s.fillers, func(a, b filler) int {
		return cmp.Or(cmp.Compare(a.step, b.step), cmp.Compare(b.gain, a.gain), cmp.Compare(b.stepGain, a.stepGain), cmp.Compare(a.index, b.index))
	})
	for rest := s.fillers; len(rest) > 0 && !p.ended; {
		n := 1
		for n < len(rest) && rest[n].step == rest[0].step {
			n++
		}
		s.stuff(p, h, rest[:n])
		rest = rest[n:]
	}
}

// stuff takes fillers that can trade slack among themselves, the best first.
func (s *stuffer) stuff(p *problem, h half, fillers []filler) {
	// used is the row's activity with the fillers so far full, and the later ones empty.
	used := p.activity[h.row]
	pin := func(f filler, full bool) interval {
		v := p.colBounds(f.index).end((h.sign*f.value > 0) == full)
		return interval{v, v}
	}
	for _, f := range fillers {
		if !isFinite(pin(f, false).lower) {
			return
		}
		used.add(f.value, p.colBounds(f.index), -1)
		used.add(f.value, pin(f, false), 1)
	}
	s.fixings = s.fixings[:0]
	sides, flooded := p.rowSides(h.row), false // flooded: an earlier filler takes any slack
	for _, f := range fillers {
		empty, full := pin(f, false), pin(f, true)
		room := used.possible(sides).times(h.sign).upper
		if flooded || room <= 0 || room < f.step-2*p.tol.Feasibility {
			s.fixings = append(s.fixings, entry{index: f.index, value: empty.lower})
			flooded = true
			continue
		}
		if flooded = !isFinite(full.lower); flooded {
			continue
		}
		used.add(f.value, empty, -1)
		used.add(f.value, full, 1)
		if used.certain(sides).times(h.sign).upper >= 0 {
			s.fixings = append(s.fixings, entry{index: f.index, value: full.lower})
		}
	}
	for _, e := range s.fixings {
		p.fixColumn(e.index, e.value)
	}
}
