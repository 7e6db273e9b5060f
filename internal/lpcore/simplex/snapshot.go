package simplex

// The true edge weights of a snapshot may take weightWork for each nonzero and row, and mostWeightWork in all.
const weightWork, mostWeightWork = 1500, 100_000_000

// snapshot is a copy of an iterate, for strong branching and the like. The factor is pinned and the basis logs its changes, so neither is copied.
type snapshot struct {
	values    primalValues
	costs     reducedCosts
	weights   edgeWeights
	objective float64
	warm      bool
}

func (s *snapshot) save(it *iterate) {
	it.factor.unpin()
	it.prepare()
	// Otherwise every restore would be followed by the same factorisation.
	if it.factor.lu.Worn(0) {
		it.factorize()
		it.prepare()
	}
	// Otherwise every restore would bring back the same guesses.
	it.weights.computeGuessed(min(weightWork*int64(it.lp.NumNonzeros()+it.lp.NumRows), mostWeightWork))
	it.basis.mark()
	it.factor.pin()
	s.values.copyFrom(&it.values)
	s.costs.copyFrom(&it.costs, true)
	s.weights.copyFrom(&it.weights)
	s.objective, s.warm = it.objective, it.warm
	it.effort.add(it.lp.NumCols/4 + it.lp.NumRows)
}

func (s *snapshot) restore(it *iterate) {
	it.basis.rewind()
	it.factor.rewind()
	it.values.copyFrom(&s.values)
	it.costs.copyFrom(&s.costs, it.costs.perturbed || s.costs.perturbed)
	it.weights.copyFrom(&s.weights)
	it.objective, it.warm = s.objective, s.warm
	it.pending, it.unfactored = it.pending[:0], nil
	it.effort.add(it.lp.NumCols/4 + it.lp.NumRows)
}
