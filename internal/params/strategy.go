package params

// ForRacer returns the preset of the k-th solve beside the root, from 0. They differ, so that one finds what the root and the others miss.
func (s *Set) ForRacer(k int) *Set {
	racer := s.SubMIP()
	switch k % 3 {
	case 0:
		racer.EmphasizeFeasibility()
	case 2:
		racer.Cuts.MaxRounds, racer.Branching.ReliableSamples, racer.Tree.PlungeShare = 0, 0, 1
	}
	return racer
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
