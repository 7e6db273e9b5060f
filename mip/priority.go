package mip

// Priority tells a search how to branch on one integer column. The zero value leaves that to the search.
type Priority struct {
	// Of the fractional columns, those of the highest Level are branched on.
	Level int
	// Direction is negative to search the lower child first, and positive for the upper one.
	Direction int
}
