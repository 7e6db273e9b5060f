// Package hardmodel serves the tests of the solvers: seeded small models whose
// numbers are hard for floating point, each with its exact answer.
package hardmodel
