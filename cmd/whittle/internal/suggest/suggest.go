// Package suggest finds what a mistyped word was meant to be.
package suggest

import (
	"strings"

	"github.com/xrash/smetrics"
)

const (
	// minSimilarity lets a slip or two pass in a short word, and little else.
	minSimilarity = 0.82
	// Winkler's constants: words this alike gain from a common start of up to that length.
	boostFrom, boostLength = 0.7, 4
)

// Closest returns the known word most like word, or "" if none is much like it.
func Closest(word string, known []string) string {
	closest, best := "", minSimilarity
	for _, candidate := range known {
		if similarity := smetrics.JaroWinkler(strings.ToLower(word), strings.ToLower(candidate), boostFrom, boostLength); similarity > best {
			closest, best = candidate, similarity
		}
	}
	return closest
}

// Hint returns " (did you mean WORD?)" for the closest word, or "".
func Hint(word string, known []string) string {
	if closest := Closest(word, known); closest != "" {
		return " (did you mean " + closest + "?)"
	}
	return ""
}
