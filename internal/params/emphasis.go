package params

// EmphasizeFeasibility moves work from the bound to the heuristics.
func (s *Set) EmphasizeFeasibility() {
	s.Heuristics.Effort = 5
}

// EmphasizeBound moves work from the heuristics to the bound.
func (s *Set) EmphasizeBound() {
	s.Tree.BestBoundEvery = 1
}

// EmphasizeNumerics leaves out what loses digits.
func (s *Set) EmphasizeNumerics() {
}
