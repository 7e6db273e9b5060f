// Package pdlp solves a linear program by products with its matrix alone, so that no size is too large to start on.
//
// The method is the primal-dual hybrid gradient with reflection, Halpern's anchoring and restarts (Lu and Yang,
// "Restarted Halpern PDHG for linear programming", 2024). With z = (x, y), one step T of PDHG is
//
//	x⁺ = clamp(x − τ(c − Aᵀy))
//	y⁺ = σ(v − clamp(v, −upper, −lower)),  v = y/σ − A(2x⁺ − x),
//
// and the k-th iterate after a restart at z₀ is (k·(2·T(z) − z) + z₀) / (k + 1). The steps are τ = η/ω and
// σ = η·ω. Scaling keeps ‖A‖ at most 1, which fixes η; the primal weight ω follows how far x and y move.
//
// A few digits come quickly, and the rest may never come. So the method claims nothing: its point
// guides heuristics and starts a crossover, and its duals are for the caller to prove a bound with.
package pdlp
