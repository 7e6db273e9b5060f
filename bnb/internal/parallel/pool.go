package parallel

import (
	"math"
	"sync"

	"github.com/whittle/whittle/bnb/internal/budget"
	"github.com/whittle/whittle/bnb/internal/search"
	"github.com/whittle/whittle/bnb/internal/stage"
	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/bnb/internal/tree"
	"github.com/whittle/whittle/internal/heartbeat"
)

// FootprintMargin is how many times its footprint must be free for another thread, whose cuts and sub-MIPs need room too.
const FootprintMargin = 3

// Pool searches one tree with several workers, each with its own LP, domain and open nodes.
// An epoch is fixed in counted work, and ends at a barrier. All that passes between
// the workers passes while they all wait there, so a run repeats exactly.
type Pool struct {
	// workers starts with the main one, whose goroutine runs the barrier.
	workers []*worker
	threads int
	newEnv  func(k int) *search.Env
	// scouts, unless nil, are to become workers.
	scouts  *Scouts
	arrived sync.WaitGroup
	// over is set by the barrier after which no more nodes are started.
	over bool
}

// worker is one thread of a pool.
type worker struct {
	*search.Search
	mailbox search.Mailbox
	// root is nil once the search has been built from it.
	root *stage.Root
	// proceed is nil for the main worker.
	proceed chan struct{}
	// The worker's epoch ends when its clock reaches due, or its count of nodes reaches lastNode.
	due, lastNode int64
	// epochStart is its clock at the last barrier.
	epochStart int64
	// counted is what the main worker has been told of this one's spending, and plunges are those before this epoch.
	counted budget.Effort
	plunges int
	// wasScout is set if it may have the clauses, whose bound holds for the whole tree.
	wasScout bool
}

// NewPool returns a pool of so many threads around a search. newEnv makes the environment of the k-th other one. scouts may be nil.
func NewPool(main *search.Search, threads int, newEnv func(k int) *search.Env, scouts *Scouts) *Pool {
	return &Pool{workers: []*worker{{Search: main}}, threads: threads, newEnv: newEnv, scouts: scouts}
}

func (p *Pool) main() *worker { return p.workers[0] }

// Due reports whether the tree has grown enough to repay the workers' set-up, and the scouts have come back.
func (p *Pool) Due() bool {
	main := p.main()
	return p.threads > 1 && main.Tree.Size() > 1 && main.TreeWork() >= main.Params.Threads.StartWork && p.scouts.recall()
}

// Explore solves nodes on all threads until the tree is done, a limit is reached
// or a restart is due. All that is open and known is then the main search's again.
func (p *Pool) Explore() {
	main := p.main()
	if len(p.workers) == 1 {
		p.addWorkers()
	}
	defer main.Stats.Share(len(p.workers))()
	p.over, main.Tree.Away.Nodes = false, p.nodesAway
	for _, w := range p.workers {
		w.epochStart, w.Budget.Pacer = w.Budget.Clock(), func(clock int64) { p.pace(w, clock) }
		w.Share(&w.mailbox)
	}
	for _, w := range p.workers[1:] {
		w.Budget.Context = heartbeat.With(main.Budget.Context, nil)
		w.mailbox.Received.Add(&search.Updates{Best: main.Store.Best, Point: main.Incumbent.Point})
		p.arrived.Add(1)
		go p.runOther(w)
	}
	p.run(main)
	p.arrived.Wait()
	p.gather()
	if main.Memory.Tight() {
		p.workers, p.threads = []*worker{main}, 1
	}
}

// addWorkers adds as many as there is memory for.
func (p *Pool) addWorkers() {
	main := p.main()
	p.workers, p.scouts = append(p.workers, p.scouts.release()...), nil
	for p.threads > len(p.workers) && !main.Memory.Fits(FootprintMargin*int64(p.threads-len(p.workers))*search.Footprint(main.Problem.Model)) {
		p.threads--
	}
	root := main.Root()
	for k := len(p.workers); k < p.threads; k++ {
		p.workers = append(p.workers, &worker{Search: main.Fork(p.newEnv(k)), root: root, proceed: make(chan struct{}, 1)})
	}
}

// runOther is the life of a worker's goroutine.
func (p *Pool) runOther(w *worker) {
	defer p.arrived.Done()
	defer w.Stats.Resume(w.Stats.Start(w.Stats.Timer(stats.Tree)))
	if w.root != nil {
		w.due = math.MaxInt64
		w.Budget.Guard(func() { w.Join(w.root) })
		w.root = nil
	}
	p.run(w)
}

// run is the node loop of a worker.
func (p *Pool) run(w *worker) {
	p.wait(w, w.Budget.Clock())
	for !p.over {
		if w.Budget.Err() == nil {
			w.Budget.Guard(w.TakeUpdates)
			w.Prune()
		}
		if w.Tree.Size() == 0 || w.Infeasible() || w.Budget.CutsShort() || w.Budget.Own.Nodes >= w.lastNode {
			p.wait(w, w.Budget.Clock())
			continue
		}
		w.SolveNext()
		w.Budget.Pace()
	}
}

// pace sends a worker to the barrier if its epoch is over.
func (p *Pool) pace(w *worker, clock int64) {
	if clock >= w.due {
		p.wait(w, clock)
	}
}

// wait returns after the next barrier.
func (p *Pool) wait(w *worker, clock int64) {
	if p.over {
		return
	}
	defer w.Stats.Resume(w.Stats.Start(w.Stats.Timer(stats.Waiting)))
	w.due = clock
	if w != p.main() {
		p.arrived.Done()
		<-w.proceed
		return
	}
	p.arrived.Wait()
	if !w.Budget.Guard(p.barrier) {
		p.over = true
	}
	p.arrived.Add(len(p.workers) - 1)
	for _, other := range p.workers[1:] {
		other.proceed <- struct{}{}
	}
}

// nodesAway lists the open nodes that are not in the main worker's queue.
func (p *Pool) nodesAway() []*tree.Node {
	var nodes []*tree.Node
	for _, w := range p.workers {
		if n := w.Current(); n != nil {
			nodes = append(nodes, n)
		}
		if w != p.main() {
			nodes = append(nodes, w.Tree.All()...)
		}
	}
	return nodes
}

// gather gives the main worker what the others hold.
func (p *Pool) gather() {
	main := p.main()
	p.exchange()
	main.Budget.Guard(main.TakeUpdates)
	for _, w := range p.workers {
		w.Budget.Pacer = nil
		w.Share(nil)
		if w != main {
			main.Tree.Add(w.Tree.Drain()...)
			main.Stats.Absorb(w.Stats)
		}
	}
	main.Tree.Away = tree.Away{}
}
