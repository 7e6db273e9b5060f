package miplib

// What a file may hold. Each limit is far above the largest public models, and
// low enough that a damaged or hostile file is refused before memory runs out.
const (
	maxNameLength = 1 << 12
	// maxLineLength bounds a line of any file but an LP file, whose writers may
	// put a whole objective on one line.
	maxLineLength   = 1 << 20
	maxLPLineLength = 1 << 29
	// maxCount bounds rows, columns and nonzeros, which are indexed by int32.
	maxCount = 2_000_000_000
	// maxUnpackedSize ends an archive that unpacks to endless comments.
	maxUnpackedSize = 1 << 37
	// maxWindow bounds the memory that an archive's header may ask for.
	maxWindow = 1 << 30
	// maxWarnings keeps a habit of the file's writer from flooding the log.
	maxWarnings = 20
)
