// Package safe is floating-point arithmetic that knows its own error. Whatever
// removes points from a model (a cut, a bound, a proof) is computed here, so
// that round-off can make it weaker but never wrong.
//
// A [Sum] is kept in twice the working precision by error-free transformations
// (Ogita, Rump and Oishi, "Accurate sum and dot product", 2005), with a bound on
// what is still lost. A [Row] is an inequality made of such sums. When one of its
// coefficients is rounded to a float, the side pays for the difference over the
// column's range (Neumaier and Shcherbina, "Safe bounds in linear and
// mixed-integer linear programming", 2004). Single operations round in a stated direction.
//
// Arithmetic that happens to be exact costs nothing, so integer data stay
// integer. Underflow, below 1e-290, is ignored.
package safe
