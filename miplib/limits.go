package miplib

// What a file may hold. Each limit is far above the largest public models, and
// low enough that a damaged or hostile file is refused before memory runs out.
const (
	maxNameLength = 1 << 12
	// maxLineLength bounds a line of any file but an LP file, whose writers may
	// put a whole objective on one line.
	maxLineLength = 1 << 20
	// maxCount bounds rows, columns and nonzeros, which are indexed by int32.
	maxCount = 2_000_000_000
	// maxListed bounds the entries of a list or a .solu file.
	maxListed       = 1_000_000
	maxUnpackedSize = 1 << 37
	// A text may take freeText bytes, and textPerItem more for each row, column or
	// entry that it has given. That soon ends one of endless blanks, comments or
	// repeats, and leaves room for the longest names.
	freeText    = 1 << 25
	textPerItem = 4 * maxNameLength
	// maxKeptLP bounds what is kept of an LP file in a pipe for a second reading, which few need.
	maxKeptLP = 1 << 23
	// maxNotedWords bounds each list of doubtful words that waits for the end of an LP file.
	maxNotedWords = 1000
	// maxWarnings keeps a habit of the file's writer from flooding the log.
	maxWarnings = 20
)
