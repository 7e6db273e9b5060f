// Package bnb solves mixed-integer programs by branch-and-cut.
//
// [Solve] presolves the model, searches a tree of LP relaxations, and maps each
// solution back. A solution counts only once its integers are exact and it
// passes [mip.Check] on the model as given.
//
// Effort is budgeted in counted work, so the same model, options and seed give
// the same search, as long as no time limit ends it.
package bnb
