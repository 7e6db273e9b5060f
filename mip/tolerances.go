package mip

import "cmp"

// Tolerances are the margins within which floating-point results count as
// exact. A field left at zero takes the default in its comment.
type Tolerances struct {
	Feasibility float64 // violation of a row or bound in a MIP solution: 1e-6
	Integrality float64 // distance of an integer column from an integer: 1e-6
	Primal      float64 // violation of a row or bound in an LP: 1e-7
	Dual        float64 // wrong sign of a reduced cost: 1e-7
	Zero        float64 // magnitude that counts as nothing: 1e-9
	// The search ends when incumbent and bound are within either gap.
	// A negative gap asks for none at all; a negative RelativeGap also turns off the default AbsoluteGap.
	RelativeGap float64 // 1e-4
	AbsoluteGap float64 // 1e-6
}

// OrDefaults returns t with each zero field set to its default.
func (t Tolerances) OrDefaults() Tolerances {
	return Tolerances{
		Feasibility: cmp.Or(t.Feasibility, 1e-6),
		Integrality: cmp.Or(t.Integrality, 1e-6),
		Primal:      cmp.Or(t.Primal, 1e-7),
		Dual:        cmp.Or(t.Dual, 1e-7),
		Zero:        cmp.Or(t.Zero, 1e-9),
		RelativeGap: cmp.Or(t.RelativeGap, 1e-4),
		AbsoluteGap: cmp.Or(t.AbsoluteGap, 1e-6),
	}
}
