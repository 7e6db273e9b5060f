package bnb

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/bnb/internal/relax"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/mip"
)

// maxSharedConflict is the length past which a conflict seldom helps in another part of the tree.
const maxSharedConflict = 20

// news is what one member of a crew learns for the others.
type news struct {
	// best has no values unless it is a new incumbent. point is its image in the search's columns.
	best         incumbent
	point        []float64
	source       string
	conflicts    [][]domain.Bound
	cuts         []*relax.Cut
	observations []pseudocost.Observation
}

func (n *news) add(other *news) {
	if other.best.values != nil && (n.best.values == nil || other.best.objective < n.best.objective) {
		n.best, n.point, n.source = other.best, other.point, other.source
	}
	n.conflicts, n.cuts = append(n.conflicts, other.conflicts...), append(n.cuts, other.cuts...)
	n.observations = append(n.observations, other.observations...)
}

func (n *news) clear() {
	*n = news{conflicts: n.conflicts[:0], cuts: n.cuts[:0], observations: n.observations[:0]}
}

// takeNews runs between nodes, since a meeting may find the member amid a dive.
// The incumbent comes first: the conflicts and cuts may rest on it.
func (s *search) takeNews() {
	n := &s.seat.received
	if n.best.values != nil && n.best.objective < s.best.objective {
		s.best, s.incumbent = n.best, n.point
		s.updateCutoffs()
		s.report(n.source)
	}
	for _, bounds := range n.conflicts {
		s.addConflict(bounds)
	}
	for _, cut := range n.cuts {
		s.round.Pool.Import(cut)
	}
	for _, o := range n.observations {
		s.costs.Learn(o)
	}
	n.clear()
}

// meet runs while every member is paused.
func (c *crew) meet() {
	lead := c.members[0]
	c.exchange()
	bound, open, bytes := math.Inf(1), 0, int64(0)
	for _, member := range c.members {
		bound, open, bytes = min(bound, member.open.bound()), open+member.open.size(), bytes+member.open.bytes
		if member.current != nil {
			bound, open = min(bound, member.current.bound), open+1
		}
	}
	lead.bytesElsewhere = bytes - lead.open.bytes
	c.over = open == 0 || lead.exhausted || lead.treeLimitReached() != mip.Unknown
	if !c.over && lead.treeIsWorthRestarting() {
		c.over, lead.restartDue = true, true
	}
	if c.over {
		return
	}
	c.deal()
	c.assignShifts()
	// A helper may have closed nodes on an incumbent that the lead has yet to take in.
	if news := lead.seat.received.best; news.values != nil {
		bound = min(bound, news.objective)
	}
	lead.bound = max(lead.bound, lead.roundedBound(bound))
	for _, member := range c.members {
		member.bound = lead.bound
		member.openElsewhere, member.bytesElsewhere = open-member.open.size(), bytes-member.open.bytes
	}
	lead.reportNowAndThen()
}

// exchange passes each member's news to the others, and its accounts to the lead.
func (c *crew) exchange() {
	lead := c.members[0]
	for _, member := range c.members {
		sent := &member.seat.sent
		sent.observations, member.costs.Journal = append(sent.observations, member.costs.Journal...), member.costs.Journal[:0]
		for _, other := range c.members {
			if other != member {
				other.seat.received.add(sent)
			}
		}
		sent.clear()
		if member == lead {
			continue
		}
		spent := tally{member.spent(), member.nodes}
		lead.elsewhere.add(spent.since(member.seat.counted))
		member.seat.counted = spent
		lead.done, member.done = lead.done+member.done, 0
		lead.conceded, lead.lost = min(lead.conceded, member.conceded), min(lead.lost, member.lost)
		lead.exhausted = lead.exhausted || member.exhausted
		lead.fail(member.err)
	}
}

// assignShifts sets when each member pauses next, and shares out what is left of the node limit.
func (c *crew) assignShifts() {
	lead := c.members[0]
	shift := max(shiftWork, shiftSolves*(lead.lp.Work()-lead.rootLPWork)/max(lead.treeSolves, 1))
	busy := slices.DeleteFunc(slices.Clone(c.members), (*search).idle)
	if len(busy) < len(c.members) {
		shift /= hungryCut
	}
	for _, member := range c.members {
		member.seat.due += shift
		member.seat.lastNode = math.MaxInt64
	}
	if lead.options.NodeLimit > 0 {
		left := lead.options.NodeLimit - lead.allNodes()
		for k, member := range busy {
			share := (left + int64(len(busy)-k-1)) / int64(len(busy)-k)
			member.seat.lastNode, left = member.nodes+share, left-share
		}
	}
}

func (s *search) idle() bool { return s.current == nil && s.open.size() == 0 }

// deal spreads the nodes that are next in line, so that the crew takes them in about the order that one thread would.
func (c *crew) deal() {
	plunges := int64(0)
	for _, member := range c.members {
		plunges, member.seat.plunged = max(plunges, member.plunges-member.seat.plunged), member.plunges
	}
	if slices.ContainsFunc(c.members, func(member *search) bool { return member.open.waiting() == 0 }) {
		for _, member := range c.members {
			member.open.shelveOlderHalf()
		}
	}
	each := 2*int(plunges) + 2
	c.dealFirst(each, func(f *frontier) nodeSet { return f.byEstimate })
	c.dealFirst(each/bestBoundEvery+1, func(f *frontier) nodeSet { return f.byBound })
}

// dealFirst evens out the first nodes of an order, so many for each member. It moves no more than it must.
func (c *crew) dealFirst(each int, order func(*frontier) nodeSet) {
	type holding struct {
		*node
		holder int
	}
	var first []holding
	count := each * len(c.members)
	for k, member := range c.members {
		for _, n := range order(&member.open).leading(count) {
			first = append(first, holding{n, k})
		}
	}
	key := order(&c.members[0].open).key
	slices.SortStableFunc(first, func(a, b holding) int { return cmp.Compare(key(a.node), key(b.node)) })
	held := make([]int, len(c.members))
	for _, h := range first[:min(count, len(first))] {
		least := slices.Min(held)
		// The first few are dealt evenly; later a member may run ahead by an eighth.
		if held[h.holder] > least+least/8 {
			poorest := slices.Index(held, least)
			c.members[poorest].adopt(c.members[h.holder].open.take(h.node))
			h.holder = poorest
		}
		held[h.holder]++
	}
}
