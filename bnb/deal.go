package bnb

import (
	"cmp"
	"slices"
)

const (
	// A member is dealt dealtPerPlunge nodes for each plunge of the last shift and for one more, so that they last it the next.
	dealtPerPlunge = 2
	// The first few nodes are dealt evenly. Later a member may hold one in dealSlack more than another, which saves moves.
	dealSlack = 8
)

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
	each := dealtPerPlunge * (int(plunges) + 1)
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
		if held[h.holder] > least+least/dealSlack {
			poorest := slices.Index(held, least)
			c.members[poorest].adopt(c.members[h.holder].open.take(h.node))
			h.holder = poorest
		}
		held[h.holder]++
	}
}
