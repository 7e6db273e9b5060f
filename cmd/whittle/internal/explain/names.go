package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// List joins the first names, and counts the rest.
func List(names []string, most int) string {
	text := strings.Join(names[:min(len(names), most)], ", ")
	if more := len(names) - most; more > 0 {
		text += fmt.Sprintf(", ... (%d more)", more)
	}
	return text
}

// Stem counts the names that differ only from their first index on.
type Stem struct {
	Stem  string `json:"stem"`
	Count int    `json:"count"`
}

func (s Stem) String() string { return fmt.Sprintf("%s (%d)", s.Stem, s.Count) }

// Stems sums names up, the commonest stem first.
func Stems(names []string) []Stem {
	stems, places := []Stem{}, map[string]int{}
	for _, name := range names {
		stem := stemOf(name)
		if _, seen := places[stem]; !seen {
			places[stem], stems = len(stems), append(stems, Stem{Stem: stem})
		}
		stems[places[stem]].Count++
	}
	slices.SortStableFunc(stems, func(a, b Stem) int { return cmp.Compare(b.Count, a.Count) })
	return stems
}

// stemOf cuts a name at its first index, and puts * there. Digits that go on a word, as in co2_cap, are no index unless they end the name.
func stemOf(name string) string {
	const digits, separators = "0123456789", "_.,#- "
	for k := range len(name) {
		isNumber := strings.IndexByte(digits, name[k]) >= 0 && (k == 0 || strings.IndexByte(separators, name[k-1]) >= 0 || strings.Trim(name[k:], digits+separators) == "")
		if isNumber || name[k] == '[' || name[k] == '(' {
			return name[:k] + "*"
		}
	}
	return name
}
