package network

// negligible is a flow that counts as none.
const negligible = 1e-9

// MinCut finds cuts that keep a unit of flow from reaching a node, by shortest augmenting paths.
type MinCut struct {
	// Capacity is by arc, and Source by node. The caller fills them in.
	Capacity []float64
	Source   []bool
	// Work counts the arcs visited.
	Work int64

	network *Network
	sink    int32
	value   float64
	flow    []float64 // by arc
	// opened marks the arcs of earlier cuts, which have no limit.
	opened  []bool
	touched []int32 // the arcs with a flow or a mark
	// via is, for each node that has been reached, its arc towards the sink.
	via     []int32
	inside  []bool
	reached []int32
}

// NewMinCut returns the state for cuts in n.
func NewMinCut(n *Network) *MinCut {
	nodes, arcs := len(n.Nodes), len(n.Arcs)
	return &MinCut{
		Capacity: make([]float64, arcs), Source: make([]bool, nodes), network: n,
		flow: make([]float64, arcs), opened: make([]bool, arcs), via: make([]int32, nodes), inside: make([]bool, nodes),
	}
}

// Begin takes a new sink.
func (c *MinCut) Begin(sink int32) {
	for _, a := range c.touched {
		c.flow[a], c.opened[a] = 0, false
	}
	c.sink, c.value, c.touched = sink, 0, c.touched[:0]
}

// Next returns the sink's side of the least cut, or nil if its capacity is at least limit.
// The cut shares no arc with those since Begin (Koch and Martin's nested cuts, 1998).
func (c *MinCut) Next(limit float64) []int32 {
	for c.value < limit {
		source, found := c.search()
		if !found {
			return c.reached
		}
		c.augment(source, limit)
	}
	return nil
}

// Inside reports whether a node is on the sink's side of the last cut.
func (c *MinCut) Inside(node int32) bool { return c.inside[node] }

// Open lifts the limits of the last cut's arcs, and reports whether it has any.
func (c *MinCut) Open() (some bool) {
	for _, v := range c.reached {
		for _, a := range c.network.Nodes[v].In {
			if !c.inside[c.network.Arcs[a].From] {
				c.opened[a], c.touched, some = true, append(c.touched, a), true
			}
		}
	}
	return some
}

func (c *MinCut) room(a int32) float64 {
	if c.opened[a] {
		return 1
	}
	return c.Capacity[a] - c.flow[a]
}

// search goes back from the sink over arcs that can carry more, until it meets a source.
func (c *MinCut) search() (source int32, found bool) {
	for _, v := range c.reached {
		c.inside[v] = false
	}
	c.reached, c.inside[c.sink] = append(c.reached[:0], c.sink), true
	reach := func(v, a int32) {
		if !c.inside[v] {
			c.inside[v], c.via[v], c.reached = true, a, append(c.reached, v)
		}
	}
	for k := 0; k < len(c.reached); k++ { //nolint:intrange // The list grows.
		v := c.reached[k]
		if c.Source[v] {
			return v, true
		}
		node := &c.network.Nodes[v]
		c.Work += int64(4 + len(node.In) + len(node.Out))
		for _, a := range node.In {
			if c.room(a) > negligible {
				reach(c.network.Arcs[a].From, a)
			}
		}
		for _, a := range node.Out {
			if c.flow[a] > negligible {
				reach(c.network.Arcs[a].To, a)
			}
		}
	}
	return 0, false
}

func (c *MinCut) augment(source int32, amount float64) {
	for v := source; v != c.sink; v = c.after(v) {
		if a := c.via[v]; c.network.Arcs[a].From == v {
			amount = min(amount, c.room(a))
		} else {
			amount = min(amount, c.flow[a])
		}
	}
	for v := source; v != c.sink; v = c.after(v) {
		a := c.via[v]
		if c.touched = append(c.touched, a); c.network.Arcs[a].From == v {
			c.flow[a] += amount
		} else {
			c.flow[a] -= amount
		}
	}
	c.value += amount
}

// after returns the next node on the path from v to the sink.
func (c *MinCut) after(v int32) int32 {
	arc := c.network.Arcs[c.via[v]]
	return arc.From + arc.To - v
}
