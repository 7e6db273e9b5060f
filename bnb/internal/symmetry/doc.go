// Package symmetry finds the permutations of a MIP's columns that map the
// model onto itself, and uses them to spare the search from solving mirror
// images of one subproblem.
//
// The group splits into components that move disjoint sets of columns. Each
// gets exactly one of two treatments, and both kinds can serve one search:
//
//   - Static rows ([Group.Rows]) serve any component that moves general integer
//     columns or no binary column. They also serve a full orbitope, that is a matrix
//     of columns whose own columns can be permuted at will, if it has a single line,
//     or has packing lines and is not narrow and tall.
//   - Orbital fixing and lexicographic reduction ([Fixer]) serve the rest, which
//     move binary columns and perhaps continuous ones.
//
// # When this is valid
//
// Call a point best if it is optimal for the model given to [Detect] with the
// static rows added, all of them or any subset. There is one if the model has
// an optimum. Follow the tree from the root, taking the 1-branch of a binary
// column whenever it holds a best point. At each node of that path, the best
// points that obey the branchings are mapped onto each other by the generators
// that [Fixer.Fix] uses, so its fixings remove none of them. No image of one is ahead
// of it in the order of the branchings, so neither do those of [Fixer.Order]. This needs:
//
//   - Every branching changes the bound of one integer column, and Fix is told
//     of every binary column that was branched to 1.
//   - Every other reduction keeps all the best points within the bounds it starts
//     from, unless the incumbent is as good. Propagation, probing, strong branching,
//     reduced-cost fixing, cuts and conflicts do, symmetric or not. Dual
//     reductions, which keep only some optimum, do not: after presolving again, detect again.
//   - A fixing from Fix holds only in the subtree of its node, and does not follow
//     from the branchings. Conflict analysis must keep it as an assumption, as it
//     does a branching, and Fix must not be called inside a probe or a strong branch.
//
// Nodes may be solved in any order. Heuristics may ignore both treatments.
package symmetry
