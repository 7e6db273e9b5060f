// Package unchecked indexes slices without bounds checks, for the innermost
// loops of sparse kernels whose indices are valid by construction. Under the
// build tags race and purego the checks are back.
package unchecked
