// Package bnb solves mixed-integer programs by branch-and-cut.
//
// [Solve] presolves the model, searches a tree of LP relaxations, and maps each
// solution back. A solution counts only once its integers are exact and it
// passes [mip.Check] on the model as given.
//
// The context sets a time limit or cancels. [Options] add a start solution,
// callbacks for progress, incumbents and lazy rows, threads and checkpoints.
// Solves share nothing, so any number may run side by side. A [Cluster] spreads
// one search over [Worker] values in other processes.
//
// Effort is budgeted in counted work, so the same model, options and seed give
// the same search, as long as it has no cluster and no time limit ends it.
package bnb
