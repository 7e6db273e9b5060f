package bnb

import (
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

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
	if news := lead.seat.received.best; news.Values != nil {
		bound = min(bound, news.Objective)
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
