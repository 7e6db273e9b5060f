package miplib_test

import (
	"strings"
	"testing"

	"github.com/whittle/whittle/miplib"
)

// fuzzModels checks that what is read is a valid model, which each writer can write and the reader read again.
func fuzzModels(f *testing.F, extension string) {
	for name, text := range cases(f) {
		if strings.HasSuffix(name, extension) {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, _, err := decode(text)
		if err != nil {
			return
		}
		for _, format := range formats {
			back, _ := roundTrip(t, m, format)
			if back.NumCols() != m.NumCols() || back.NumIntegers() != m.NumIntegers() || back.NumNonzeros() < m.NumNonzeros() {
				t.Fatalf("format %d\ngot  %s\nwant %s", format, describe(back), describe(m))
			}
		}
	})
}

func FuzzMPS(f *testing.F) { fuzzModels(f, ".mps") }

func FuzzLP(f *testing.F) { fuzzModels(f, ".lp") }

func FuzzSolution(f *testing.F) {
	f.Add("=obj= 8\nx 5 # most\ncrème 2 1.5 (obj:2)\n")
	f.Add("Model status\nOptimal\nObjective 8\n# Columns -1\nx 5 0\n")
	f.Add("Optimal - objective value 8\n 0 z 5 1\n** 0 x 5 1\n")
	m := smallModel()
	f.Fuzz(func(t *testing.T, text string) {
		solution, err := miplib.DecodeSolution(t.Context(), strings.NewReader(text), "s", m, miplib.ReadOptions{})
		if err != nil {
			return
		}
		solution.Objective = 0
		if err := miplib.EncodeSolution(new(strings.Builder), m, solution); err != nil {
			t.Fatal(err)
		}
	})
}
