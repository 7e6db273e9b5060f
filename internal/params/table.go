package params

import "slices"

// most stands for no upper limit on a count, and mostWork on an amount of work.
const most, mostWork = 1 << 30, 1 << 50

// neverReorder is a gain that no order is taken to reach.
const neverReorder = 10

// table binds each parameter to its field of s. The numbers are the default, the least and the greatest value.
// Work is in ticks, and "for each nonzero" is of the presolved model.
func (s *Set) table() []Parameter {
	return slices.Concat(s.presolve(), s.root(), s.tree(), s.branching(), s.conflicts(), s.clauses(), s.cuts(), s.heuristics(), s.restarts(), s.threads())
}

func (s *Set) presolve() []Parameter {
	p := &s.Presolve
	return []Parameter{
		publish("presolve/quick", &p.Quick, 0, 0, 1, "1 leaves out the costly presolve rules, which a short search does not repay."),
		publish("presolve/component-nodes", &p.ComponentNodes, 5000, 1, most, "The most nodes for an independent component. A harder one is left to the main search, where the gap applies."),
		define("presolve/component-work", &p.ComponentWork, 1_000_000, 1, most, "The same limit, in work for each nonzero of the component."),
		publish("presolve/max-big-m", &p.MaxBigM, 1e6, 0, 1e12, "A logical constraint becomes rows if its bounds give an M of at most this. A larger one would leak through the tolerance, so the search branches instead."),
		publish("presolve/reorder-gain", &p.ReorderGain, 2, 0, neverReorder, "A large model is reordered if that spares the cache this factor of its misses. 0 reorders any model, and 10 none."),
		define("presolve/restart-share", &p.RestartShare, 0.15, 0, 10, "At a restart, presolve's budgets grow until it may cost about this share of the search since the last one."),
		define("presolve/max-effort", &p.MaxEffort, 30, 1, 1e4, "The most by which those budgets are multiplied. Few rules find more beyond it."),
		publish("presolve/lattice-work", &p.LatticeWork, 0.2, 0, 1e6, "The most units of work for the search over a reduced basis of integer equations. Where that helps, it mostly needs few nodes."),
		define("presolve/symmetry-work", &p.SymmetryWork, 400, 0, most, "Steps for each nonzero to detect symmetry. Most groups show at once, or not at all."),
	}
}

func (s *Set) root() []Parameter {
	r := &s.Root
	return []Parameter{
		publish("root/beside-share", &r.BesideShare, 0.3, 0, 100, "While a long first LP runs, the heuristics get this share of its work, and twice that until there is a solution."),
		define("root/first-order-share", &r.FirstOrderShare, 0.33, 0, 1, "The first-order method gets this part of that share as well, until it has converged or the interior point is nearer."),
		publish("root/long-lp", &r.LongLP, 0.45, 0, 1e6, "The root's LP is long after so many units of work. Heuristics then run beside it, and before the cuts."),
		publish("root/presolve-rows", &r.PresolveRows, 3000, 0, most, "A first LP of so many rows is presolved again, without integrality. A smaller one is too quick to repay that."),
	}
}

func (s *Set) tree() []Parameter {
	t := &s.Tree
	return []Parameter{
		publish("tree/plunge-share", &t.PlungeShare, 0.3, 0, 1, "A plunge goes on through nodes whose bound is within this share of the gap: they keep the LP warm."),
		publish("tree/max-plunge", &t.MaxPlunge, 200, 0, most, "The most nodes that a plunge backtracks through. A longer one stays too long in one corner of the tree."),
		publish("tree/best-bound-every", &t.BestBoundEvery, 10, 1, most, "One in so many plunges starts at the best bound, to move it. The rest start at the best estimate."),
		define("tree/depth-first-share", &t.DepthFirstShare, 0.8, 0, 1, "Past this share of the memory limit the search goes depth-first, which opens few nodes."),
		publish("tree/warm-start-bytes", &t.WarmStartBytes, 256<<20, 0, mostWork, "Past this size of the open nodes, new ones keep no basis."),
	}
}

func (s *Set) branching() []Parameter {
	b := &s.Branching
	return []Parameter{
		publish("branching/reliable-samples", &b.ReliableSamples, 8, 0, most, "Strong branching ends for a column after so many samples, or fewer as its budget runs out. 0 turns it off."),
		publish("branching/work-share", &b.WorkShare, 0.4, 0, 100, "Strong branching may take this share of the other work."),
		define("branching/allowance", &b.Allowance, 20_000, 1, most, "It also gets this work for each nonzero, since the first branchings matter most."),
		publish("branching/lesson", &b.Lesson, 0.02, 0, 1, "Its budget shrinks while its best children close less than this share of the gap, and none is cut off: no order of branchings would end that tree."),
		publish("branching/lookahead", &b.Lookahead, 8, 1, most, "Strong branching ends after so many candidates in a row that are no better."),
		define("branching/min-iterations", &b.MinIterations, 10, 1, most, "A child gets twice a node's average iterations, and at least these."),
		publish("branching/max-iterations", &b.MaxIterations, 60, 1, most, "The most simplex iterations for a child in strong branching. More seldom change which candidate is best."),
	}
}

func (s *Set) conflicts() []Parameter {
	c := &s.Conflicts
	return []Parameter{
		publish("conflicts/work-share", &c.WorkShare, 0.1, 0, 1, "The most of the work that goes into analysing conflicts."),
		define("conflicts/base-length", &c.BaseLength, 20, 0, most, "A nogood may always have so many bounds. Long ones seldom propagate."),
		define("conflicts/length-share", &c.LengthShare, 0.2, 0, 1, "It may have this share of the integer columns more."),
		publish("conflicts/max-length", &c.MaxLength, 200, 0, most, "The most bounds in a nogood. Long ones seldom propagate."),
		publish("conflicts/max-nogoods", &c.MaxNogoods, 2000, 0, most, "Past so many nogoods the less useful half is forgotten."),
		define("conflicts/max-proofs", &c.MaxProofs, 40, 2, most, "Past so many dual proofs the older half is forgotten. They are dense, and serve nearby nodes best."),
		define("conflicts/max-proof-length", &c.MaxProofLength, 150, 0, most, "A longer proof costs more to propagate than it gives."),
	}
}

func (s *Set) clauses() []Parameter {
	c := &s.Clauses
	return []Parameter{
		publish("clauses/share", &c.Share, 1, 0, 100, "In a long solve, the search by clauses gets this share of the other work, while its bound keeps up with the LP's and little of the tree is done."),
		publish("clauses/least-share", &c.LeastShare, 0.03, 0, 100, "Otherwise it gets this share, to show that it can."),
	}
}

func (s *Set) cuts() []Parameter {
	c := &s.Cuts
	return []Parameter{
		publish("cuts/max-rounds", &c.MaxRounds, 100, 0, most, "The most rounds of cuts at a root. Stalls usually end them first."),
		publish("cuts/max-stalls", &c.MaxStalls, 3, 1, most, "The cut loop ends after so many stalled rounds in a row."),
		define("cuts/flat-stalls", &c.FlatStalls, 12, 1, most, "A bound that has hardly moved may rest on a wide face of optima, which takes more rounds to cut through."),
		publish("cuts/stall-share", &c.StallShare, 0.003, 0, 1, "A round stalls if it adds less than this share to what all rounds have gained."),
		define("cuts/stall-gap-share", &c.StallGapShare, 0.03, 0, 1, "A round that closes this share of the gap never stalls."),
		publish("cuts/pace-share", &c.PaceShare, 0.3, 0, 1e9, "A tree that gets nowhere restarts, once, for more cuts if at their pace as much work again would close this share of the gap. They then go on while that holds."),
		define("cuts/min-gap-share", &c.MinGapShare, 0.002, 0, 1, "A round that closes less than this share of the gap always stalls."),
		publish("cuts/first-rounds", &c.FirstRounds, 100, 0, most, "The most rounds of cuts before the root's dives and sub-MIPs. Fewer give solutions sooner, but poorer ones."),
		define("cuts/first-allowance", &c.FirstAllowance, 40_000_000, 0, mostWork, "Extra work for the loop before the heuristics. It is small, since their solutions may shrink the model."),
		define("cuts/second-allowance", &c.SecondAllowance, 200_000_000, 0, mostWork, "Extra work for the loop after them."),
		publish("cuts/per-root-round", &c.PerRootRound, 1000, 0, most, "The most cuts that one round adds at the root."),
		publish("cuts/per-node-round", &c.PerNodeRound, 20, 0, most, "The most cuts that one round adds at a node, where they serve few others. 0 turns cuts in the tree off."),
		publish("cuts/node-work-share", &c.NodeWorkShare, 0.1, 0, 1, "The share of the work for cuts in the tree, if a round gains a quarter of what a branching does."),
		publish("cuts/futile-share", &c.FutileShare, 0.03, 0, 1, "If all cuts close less of the gap, the long ones only slow the nodes, and are dropped."),
		publish("cuts/max-parallelism", &c.MaxParallelism, 0.2, 0, 1, "The largest cosine between two long cuts of one round. Parallel cuts do the same job."),
		define("cuts/root-idle-solves", &c.RootIdleSolves, 2, 0, most, "A cut leaves the root's LP after it has been slack so often."),
		define("cuts/node-idle-solves", &c.NodeIdleSolves, 8, 0, most, "In the tree it stays longer, since nearby nodes may need it again."),
		publish("cuts/pool-age", &c.PoolAge, 10, 1, most, "The pool forgets a cut that so many rounds have not chosen."),
		define("cuts/max-propagated-length", &c.MaxPropagatedLength, 30, 0, most, "A longer cut costs more to propagate than it gives."),
	}
}

func (s *Set) heuristics() []Parameter {
	h := &s.Heuristics
	return []Parameter{
		publish("heuristics/effort", &h.Effort, 1, 0, 100, "Multiplies each heuristic's share of the work. At 0 each still gets a first call."),
		publish("heuristics/call-share", &h.CallShare, 0.3, 0, 100, "One call of a heuristic may take this share of all work so far."),
		define("heuristics/call-allowance", &h.CallAllowance, 1000, 1, most, "It may always take this work for each nonzero, or the first calls could find nothing."),
		publish("heuristics/sub-mip-nodes", &h.SubMIPNodes, 150, 1, most, "The most nodes of a heuristic's sub-MIP. One that needs more is no longer a quick look."),
		publish("heuristics/sub-mip-depth", &h.SubMIPDepth, 2, 0, 10, "Sub-MIPs nest at most so deep. 0 turns them off."),
		publish("heuristics/min-improvement", &h.MinImprovement, 0.01, 0, 1, "A sub-MIP must beat the incumbent by this share of the gap. Smaller gains are not worth its nodes."),
		define("heuristics/long-solve", &h.LongSolve, 900_000_000, 0, mostWork, "After this work the heuristics share one account, and those join in that seldom shorten a proof but better the solution at a limit."),
		define("heuristics/opening-work", &h.OpeningWork, 3, 0, 1e6, "A long solve with a wide gap first gives the dives and RENS so many units of work, or as much as its LP took: one that is cut short gives nothing."),
		define("heuristics/refine", &h.Refine, 1, 0, 1, "1 solves again for the continuous columns of an incumbent that leans on the tolerance."),
	}
}

func (s *Set) restarts() []Parameter {
	r := &s.Restarts
	return []Parameter{
		publish("restarts/limit", &r.Limit, 12, 0, most, "The most restarts. Each pays for presolve and the root's LP again."),
		publish("restarts/after-trouble", &r.AfterTrouble, 0, 0, 100, "So often, a search that ends in numerical trouble starts over from its incumbent: with another seed, and every other time without presolve."),
		define("restarts/early-share", &r.EarlyShare, 0.2, 0, 1, "The share of fixed integers that breaks off the root's cut loop for a restart."),
		publish("restarts/root-share", &r.RootShare, 0.05, 0, 1, "The share of fixed integers that brings a restart at the end of the root's cuts, where nothing is thrown away."),
		publish("restarts/tree-share", &r.TreeShare, 0.2, 0, 1, "The share of fixed integers for which a young tree is given up."),
		publish("restarts/hopeless-nodes", &r.HopelessNodes, 500, 0, mostWork, "A tree with almost nothing done after so many nodes is given up, once, for one built on what it has learnt. 0 never."),
	}
}

func (s *Set) threads() []Parameter {
	t := &s.Threads
	return []Parameter{
		define("threads/start-work", &t.StartWork, 2_000_000, 0, mostWork, "The workers start after this work in the tree. A smaller tree would not repay their set-up."),
		define("threads/epoch-work", &t.EpochWork, 4_000_000, 1, mostWork, "The work between two barriers. Less shares sooner, and waits more."),
		publish("threads/scout-size", &t.ScoutSize, 5000, 0, most, "A model with fewer nonzeros and columns is through its root too soon for scouts."),
		publish("threads/max-scouts", &t.MaxScouts, 3, 0, 1024, "Half of the threads are scouts during the root, but at most so many. More would mostly find the same."),
	}
}
