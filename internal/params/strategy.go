package params

// ForScout returns the preset of the k-th scout, from 1, which it keeps as a worker. The first runs the clauses for all threads.
func (s *Set) ForScout(k, threads int) *Set {
	scout := s.ForWorker(k)
	scout.Heuristics.Effort = max(scout.Heuristics.Effort, s.Heuristics.Effort)
	scout.Clauses.Share, scout.Clauses.LeastShare = float64(threads)*s.Clauses.Share, float64(threads)*s.Clauses.LeastShare
	return scout
}

// ForWorker returns the preset of the k-th other thread in the tree, from 1. The main one keeps the balance.
func (s *Set) ForWorker(k int) *Set {
	worker := *s
	switch k % 4 {
	case 1: // proves
		worker.Tree.BestBoundEvery, worker.Heuristics.Effort = min(s.Tree.BestBoundEvery, 2), s.Heuristics.Effort/2
	case 2: // looks for solutions
		worker.Heuristics.Effort, worker.Branching.ReliableSamples = 4*s.Heuristics.Effort, min(s.Branching.ReliableSamples, 1)
	case 3: // goes deep
		worker.Tree.PlungeShare = 1
	}
	return &worker
}
