// Package crossover turns an interior optimum of a linear program into a basis
// (Megiddo, "On finding primal- and dual-optimal bases", 1991).
//
// It rounds the point to a complementary one and starts from a basis that
// spans the variables between their bounds. Dual pushes then zero the reduced
// costs of the basic variables, and primal pushes move the nonbasic ones to
// their bounds. Every push keeps the point optimal, so the last basis is optimal
// but for the errors of the rounding, which the simplex method removes.
package crossover
