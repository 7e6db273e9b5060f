// Package prover proves the answer of a solve in exact arithmetic, and writes the proof as a VIPR certificate.
//
// It is a second, plain branch-and-cut that knows the optimum. Floating point only guides it: it picks the
// branchings, the cuts and the multipliers. Each step then rests on one exact operation, which adds up rows
// with those multipliers and cancels what is left with the columns' bounds (Neumaier and Shcherbina, 2004).
// Any multipliers give a true inequality that way, and poor ones only a weak one.
//
// What is left on a column that lacks a bound cannot be cancelled. So the root derives loose bounds where it
// can, and the LP's costs are shifted to leave a remainder of the right sign where it cannot. If a leaf still
// falls short it is branched further, or its LP is finished in rationals.
//
// Each number of the model is taken as the shortest decimal that reads back as the same float.
package prover
