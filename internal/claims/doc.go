// Package claims tests a solver for false claims on small models with hard numbers.
// It shares no code with the solver.
//
// # Models
//
// [Generate] makes a [Case] from a seed. It draws a model of 2 to about 30 columns
// from one of the [Families], most often around a planted solution. None of these is
// unbounded. Over a third of the models have ranges of 1e6 to 1e9.
//
// The [LogicalFamilies] add sets, indicators and semicontinuous columns, often over columns without
// bounds. The oracle tries each way to meet them, and knows if the model is unbounded.
//
// The model is then rewritten in ways that keep its optimum: rows and columns are
// shuffled, scaled and negated, integer columns are shifted and sheared, columns are
// split, the objective gets a factor and a constant, and the sense is flipped. A
// rewrite that would round a number is left out, with two exceptions. The factor on
// the objective may round the costs; points are then priced at the rounded costs. A row
// may be divided by a power of ten; a point is then feasible if it meets the undivided row.
//
// # Settings
//
// [Run] solves each model under four settings: with and without presolve, heuristics
// and a gap, with other seeds, on two threads, with the interior point at the nodes, or
// stopped by a limit on nodes, work or solutions and resumed. Some have an emphasis, a first-order
// method beside the first LP, or a cutoff
// that the best point just meets. Heuristics are often off, because a good incumbent hides a bad cut.
//
// # The judge
//
// The judge keeps the best point that it has checked in rational arithmetic. Points come
// from the planted solution, from the exact oracle of package testmodel, and from every
// solve of the model, whose continuous columns the oracle computes anew. These are faults:
//
//   - infeasible or past the cutoff, if there is a point, and unbounded, unless it is;
//   - a bound that the point beats, whatever the status;
//   - optimal, if the point beats the solution by more than the gap, or the
//     solution's objective and the bound are further apart than that;
//   - an objective that is not that of the solution;
//   - a solution that breaks an all-integer row at all, or another row or a bound by
//     more than 1e-6 and the round-off of its terms;
//   - an error, a panic, or a hang: a timeout with less than half of the node limit used.
//
// Only round-off is forgiven: a few units in the last place of the objective's terms,
// and 1e-9 of the smallest cost. Nothing is forgiven if the objective is an integer below
// 2^53. Where rows were divided, what their round-off does to the optimum is forgiven too.
// Numerical trouble and limits are no faults, and are counted apart.
//
// [Case.JudgeReduced] judges presolve alone: the oracle solves the reduced model, which must
// keep the best objective, and whose best and worst points must postsolve to solutions.
//
// # Running it
//
// The tests of package bnb run a few hundred models. For more:
//
//	go test ./bnb -run TestNoFalseClaims -v -timeout 0 -claims 100000 -claims-out /tmp/faults
//
// -claims-first is the first seed and -claims-family keeps to one family. Each model with
// a fault is written to the folder of -claims-out as MPS, beside a text file with the
// commands that repeat the solve and the best point known. -claims-unfinished writes the
// models that ended in numerical trouble or at a limit too.
package claims
