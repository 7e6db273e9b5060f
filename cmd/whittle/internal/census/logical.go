package census

import (
	"fmt"
	"strings"

	"github.com/whittle/whittle/mip"
)

// Logical counts a model's logical constraints by kind.
type Logical struct {
	SOS1           int `json:"sos1"`
	SOS2           int `json:"sos2"`
	Indicators     int `json:"indicators"`
	Semicontinuous int `json:"semicontinuous"`
	SemiInteger    int `json:"semi_integer"`
}

// LogicalOf counts those of a valid model.
func LogicalOf(m *mip.Model) Logical {
	l := Logical{Indicators: len(m.Indicators)}
	for _, set := range m.SOS {
		if set.Order == 1 {
			l.SOS1++
		} else {
			l.SOS2++
		}
	}
	for _, c := range m.Semicontinuous {
		if m.Integer[c.Var] {
			l.SemiInteger++
		} else {
			l.Semicontinuous++
		}
	}
	return l
}

// Total returns the number of all kinds.
func (l Logical) Total() int {
	return l.SOS1 + l.SOS2 + l.Indicators + l.Semicontinuous + l.SemiInteger
}

// String returns "2 SOS1, 1 indicator", or "" if there are none.
func (l Logical) String() string {
	var parts []string
	add := func(count int, one, many string) {
		if count == 1 {
			parts = append(parts, "1 "+one)
		} else if count > 1 {
			parts = append(parts, fmt.Sprint(count, " ", many))
		}
	}
	add(l.SOS1, "SOS1", "SOS1")
	add(l.SOS2, "SOS2", "SOS2")
	add(l.Indicators, "indicator", "indicators")
	add(l.Semicontinuous, "semicontinuous column", "semicontinuous columns")
	add(l.SemiInteger, "semi-integer column", "semi-integer columns")
	return strings.Join(parts, ", ")
}
