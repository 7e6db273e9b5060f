// Package testmodel serves the audit and the other packages' tests: seeded random
// models, an exact oracle that shares no code with the solver, and checks of
// a solver's answer.
//
//	m := testmodel.Random(seed, testmodel.Options{Kind: testmodel.Mixed})
//	status, x := solve(m)
//	if err := testmodel.Solve(m).Verify(m, status, x); err != nil {
//		t.Fatalf("seed %d: %v\n%s", seed, err, testmodel.Text(m))
//	}
package testmodel
