package params

// EmphasizeFeasibility moves work from the bound to the heuristics, and runs them sooner.
func (s *Set) EmphasizeFeasibility() {
	h, b, c := &s.Heuristics, &s.Branching, &s.Cuts
	h.Effort, h.LongSolve = 10, 0
	c.FirstRounds, c.MaxRounds, c.PerNodeRound = 0, 10, 0
	b.ReliableSamples, b.Allowance, b.WorkShare = 1, 2000, 0.1
}

// EmphasizeBound moves work from the heuristics to the cuts, and takes the nodes by their bounds.
func (s *Set) EmphasizeBound() {
	h, c := &s.Heuristics, &s.Cuts
	s.Tree.BestBoundEvery, s.Tree.MaxPlunge = 1, 0
	h.Effort, h.CallShare, h.CallAllowance = 0.2, 0.05, 200
	c.MaxStalls, c.StallShare, c.MinGapShare = 6, 0.001, 0.0005
}

// EmphasizeNumerics tries again where floating point leaves a search undecided.
func (s *Set) EmphasizeNumerics() {
	s.Restarts.AfterTrouble = 4
}
