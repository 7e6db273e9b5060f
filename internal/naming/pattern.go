package naming

import (
	"regexp"
	"strings"
)

// Pattern returns the expression for a name with the wildcards * and ?.
// Brackets are no wildcards, as they are in path.Match: they index most models' names.
func Pattern(pattern string) (*regexp.Regexp, error) {
	wildcards := strings.NewReplacer(`\*`, ".*", `\?`, ".")
	return regexp.Compile("(?s)^" + wildcards.Replace(regexp.QuoteMeta(pattern)) + "$")
}
