package ordering

import (
	"context"
	"slices"

	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/work"
)

const (
	// Member lists are cut from blocks of this many entries for each vertex.
	blockPerVertex = 4
	// The context is polled once in this many steps: a few milliseconds.
	pollSteps = 1 << 17
)

// quotient is a graph under elimination, in which each eliminated vertex
// lives on as an element that stands for the clique of its neighbours, and
// indistinguishable vertices are merged into one supervariable.
type quotient struct {
	*graph
	score scoring
	queue *queue

	variables []variable
	weight    []int32 // vertices in each supervariable; 0 once gone, negated while in the pivot's element
	list      []int32 // the lists of all variables; none ever grows
	nodes     []element
	members   [][]int32
	block     []int32

	hashHead  []int32
	mark      []int
	stamp     int
	remaining int32
	order     []int32
	steps     int64
}

type variable struct {
	start, elements, length int32 // list[start:start+length] begins with elements
	degree                  int32 // an upper bound on the external degree
	hash, hashNext          int32
	follower, last          int32 // the chain of the vertices merged into this one
}

type element struct {
	size    int32 // the weight of the members; 0 once absorbed
	outside int32 // the weight of the members that are not in the element of pivot
	pivot   int32
}

func newQuotient(g *graph, score scoring) *quotient {
	total := g.n + len(g.long)
	q := &quotient{
		graph: g, score: score, queue: newQueue(g.n),
		variables: make([]variable, g.n), weight: make([]int32, g.n), list: slices.Clone(g.adjacent.Index),
		nodes: make([]element, total), members: make([][]int32, total),
		hashHead: reuse.Filled(nil, g.n, none), mark: make([]int, total), order: make([]int32, 0, g.n),
		steps: int64(len(g.adjacent.Index)),
	}
	for v, dense := range g.dense {
		if !dense {
			q.weight[v] = 1
			q.remaining++
		}
	}
	for k, members := range g.long {
		q.members[g.n+k] = members
		q.nodes[g.n+k] = element{size: q.weigh(members), pivot: none}
	}
	for v := int32(g.n) - 1; v >= 0; v-- {
		if !g.dense[v] {
			q.enter(v)
		}
	}
	return q
}

func (q *quotient) enter(v int32) {
	list := line(&q.adjacent, v)
	degree, clique := q.weigh(list[q.elements[v]:]), int32(0)
	for _, e := range list[:q.elements[v]] {
		degree = min(degree+q.nodes[e].size-1, q.remaining-1)
		clique = max(clique, q.nodes[e].size-1)
	}
	q.variables[v] = variable{
		start: q.adjacent.Start[v], elements: q.elements[v], length: int32(len(list)),
		degree: degree, follower: none, last: v,
	}
	q.queue.push(v, q.score(float64(degree), float64(clique), 1))
}

func (q *quotient) weigh(vertices []int32) (sum int32) {
	for _, v := range vertices {
		sum += q.weight[v]
	}
	return sum
}

func (q *quotient) lists(v int32) (elements, neighbours []int32) {
	x := &q.variables[v]
	return q.list[x.start : x.start+x.elements], q.list[x.start+x.elements : x.start+x.length]
}

func (q *quotient) eliminateAll(ctx context.Context, meter *work.Meter) ([]int32, error) {
	var counted int64
	for q.remaining > 0 {
		if q.steps >= counted+pollSteps {
			if err := meter.Add(ctx, ticksPerStep*(q.steps-counted)); err != nil {
				return nil, err
			}
			counted = q.steps
		}
		pivot := q.queue.pop()
		q.emit(pivot, q.weight[pivot])
		members := q.gather(pivot)
		q.measureOutside(pivot, members)
		for _, v := range members {
			q.prune(v, pivot)
		}
		q.mergeTwins(members)
		q.rescore(pivot, members)
	}
	for v, dense := range q.dense {
		if dense {
			q.order = append(q.order, int32(v))
		}
	}
	return q.order, meter.Add(ctx, ticksPerStep*(q.steps-counted))
}

// emit appends a supervariable to the order.
func (q *quotient) emit(v, weight int32) {
	q.remaining -= weight
	q.weight[v] = 0
	for ; v != none; v = q.variables[v].follower {
		q.order = append(q.order, v)
	}
}

// gather lists the variables that the pivot reaches and absorbs its elements.
func (q *quotient) gather(pivot int32) []int32 {
	if cap(q.block) < int(q.remaining) {
		q.block = make([]int32, 0, blockPerVertex*q.n)
	}
	elements, neighbours := q.lists(pivot)
	members := q.claim(q.block, neighbours)
	for _, e := range elements {
		members = q.claim(members, q.members[e])
		q.nodes[e].size, q.members[e] = 0, nil
	}
	return members
}

func (q *quotient) claim(members, candidates []int32) []int32 {
	for _, v := range candidates {
		if q.weight[v] > 0 {
			q.weight[v] = -q.weight[v]
			q.queue.remove(v)
			members = append(members, v)
		}
	}
	return members
}

// measureOutside finds how much of each neighbouring element lies outside the new one.
func (q *quotient) measureOutside(pivot int32, members []int32) {
	for _, v := range members {
		weight := -q.weight[v]
		elements, _ := q.lists(v)
		for _, e := range elements {
			node := &q.nodes[e]
			if node.pivot != pivot {
				node.pivot, node.outside = pivot, node.size
			}
			node.outside -= weight
		}
	}
}

// prune drops from the lists of v all that the new element covers, adds that
// element and bounds the degree outside it. A variable with nothing outside is
// eliminated along with the pivot.
func (q *quotient) prune(v, pivot int32) {
	x := &q.variables[v]
	list := q.list[x.start : x.start+x.length]
	q.steps += int64(len(list)) + 4
	kept, degree, hash := 0, 0, uint32(0)
	for _, e := range list[:x.elements] {
		if outside := q.nodes[e].outside; outside > 0 {
			list[kept] = e
			kept, degree, hash = kept+1, degree+int(outside), hash+uint32(e)
		}
	}
	elements := kept
	for _, u := range list[x.elements:] {
		if weight := q.weight[u]; weight > 0 {
			list[kept] = u
			kept, degree, hash = kept+1, degree+int(weight), hash+uint32(u)
		}
	}
	if kept == 0 {
		q.emit(v, -q.weight[v])
		return
	}
	// The pivot or one of its elements was dropped, so there is room.
	list[kept] = list[elements]
	list[elements] = pivot
	x.elements, x.length = int32(elements+1), int32(kept+1)
	x.degree = int32(min(int(x.degree), degree))
	x.hash = int32(hash % uint32(q.n))
	x.hashNext, q.hashHead[x.hash] = q.hashHead[x.hash], v
}

// mergeTwins joins the members whose lists are the same.
func (q *quotient) mergeTwins(members []int32) {
	for _, member := range members {
		if q.weight[member] == 0 {
			continue
		}
		head := &q.hashHead[q.variables[member].hash]
		for v := *head; v != none; v = q.variables[v].hashNext {
			if q.weight[v] != 0 && q.variables[v].hashNext != none {
				q.absorbTwins(v)
			}
		}
		*head = none
	}
}

func (q *quotient) absorbTwins(v int32) {
	x := &q.variables[v]
	q.stamp++
	for _, u := range q.list[x.start : x.start+x.length] {
		q.mark[u] = q.stamp
	}
	unmarked := func(u int32) bool { return q.mark[u] != q.stamp }
	for twin := x.hashNext; twin != none; twin = q.variables[twin].hashNext {
		y := &q.variables[twin]
		if q.weight[twin] == 0 || y.length != x.length || slices.ContainsFunc(q.list[y.start:y.start+y.length], unmarked) {
			continue
		}
		q.weight[v] += q.weight[twin]
		q.weight[twin] = 0
		q.variables[x.last].follower, x.last = twin, y.last
	}
}

// rescore closes the pivot's element and returns its members to the queue.
func (q *quotient) rescore(pivot int32, members []int32) {
	members = slices.DeleteFunc(members, func(v int32) bool { return q.weight[v] == 0 })
	size := -q.weigh(members)
	for _, v := range members {
		x, weight := &q.variables[v], -q.weight[v]
		q.weight[v] = weight
		x.degree = min(x.degree+size, q.remaining) - weight
		q.queue.push(v, q.score(float64(x.degree), float64(size-weight), float64(weight)))
	}
	q.nodes[pivot] = element{size: size, pivot: none}
	q.members[pivot], q.block = members, members[len(members):]
}
