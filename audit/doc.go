// Package audit tests presolve rules, the built-in ones and your own. On a fault it
// bisects to the first unsound step, names the rule, and shrinks the model.
//
// [Random] audits on small generated models against exact enumeration, or on those of your
// generator, [Model] on a model of yours, and [Ablate] measures what each rule is worth.
// A test of a rule is:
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
//
// # Method
//
// A step is the edits that a rule makes without a pause, usually one reduction. A turn is the steps
// that it takes before another rule runs. Known feasible points are checked after every turn. If a
// dual reduction removes one, the audit looks for another as good, postsolves it, checks it and
// carries that on. Implied integers must be integral in these points, and at the end the points
// must satisfy the cliques and implications that presolve hands to the search.
//
// On a small model the points are the reference, an optimum, and optima for other objectives. On a
// large one the point is the reference, or else the best found in a quarter of the time. It goes
// through every run before any reduced model is solved, so a short limit still decides that half.
//
// The enumeration reads a number within 1e-13 of a simple fraction as that fraction, so 0.1 + 0.2
// is 0.3. If a reduced model then falls short, it is tried again with its sides moved out by about
// 1e-12 of their rows' numbers. An unbounded model gets no such allowance.
//
// One random model in three has big-M terms of up to 1e5, fractional or missing integer bounds, or
// rows and columns scaled over six orders of magnitude. Unless there are extra rules, one in eight
// has logical constraints. On each model all rules run together, then a random half of them, and
// three alone.
//
// On a fault, bisection replays presolve to find the first step after which the fault shows. For a
// point that should not be feasible, that is the step that admitted it. A large model is then cut to
// the 4, 8, 16, … columns nearest that step, with the others fixed at the point that showed the fault,
// until the fault shows again. Delta debugging drops rules, rows, columns, logical constraints and
// entries, and makes numbers plainer, for as long as the audit blames the same rule. At the time
// limit, the smallest model so far stands.
package audit
