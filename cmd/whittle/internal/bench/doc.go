// Package bench runs whittle and its peers over sets of instances, each run in
// a process of its own, and judges and sums up their answers.
//
// It never loads a model itself: the kernel counts a parent's memory toward a
// child's peak. Reading, shuffling and checking are left to whittle's commands.
package bench
