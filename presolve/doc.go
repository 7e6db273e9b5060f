// Package presolve makes a model smaller and tighter, and maps solutions of the
// reduced model back to the original.
//
// [Run] applies the rules that [Rules] lists until they stall. Every feasible
// point of the reduced model maps, through the [Record], to a feasible point of
// the original whose objective is no worse, and the two optima are equal. For a
// linear program, [Options].Duals makes the record restore duals and a basis too.
//
// Inside, a rule only finds reductions. It applies them through a few primitive
// edits, which keep activities, locks and worklists current and log their own undo.
package presolve
