// Package audit tests presolve rules, the built-in ones and your own. On a fault it
// bisects to the first unsound step, names the rule, and shrinks the model.
//
// [Random] audits on small generated models against exact enumeration, [Model] on a
// model of yours, and [Ablate] measures what each rule is worth. A test of a rule is:
//
//	report, err := audit.Random(t.Context(), 2000, audit.Options{Extra: []presolve.Rule{mine}})
//	if err != nil {
//		t.Fatal(err)
//	}
//	if err := report.Err(); err != nil {
//		t.Fatal(err)
//	}
//
// What could not be decided is reported as [Undecided], never as [Passed].
package audit
