package testmodel

import (
	"testing"

	"github.com/whittle/whittle/mip"
)

func TestFamiliesHaveOptimaAndNeedBranching(t *testing.T) {
	for _, family := range Families() {
		t.Run(family.Name, func(t *testing.T) {
			gaps := 0
			for seed := range uint64(4) {
				m := family.Generate(seed)
				answer := Solve(m)
				if err := answer.Verify(m, mip.Optimal, answer.Values); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
				if n := m.NumIntegers(); n < 20 || n > 60 {
					t.Errorf("seed %d: %d integer columns", seed, n)
				}
				if !Near(Solve(m.Relaxation()).Objective, answer.Objective) {
					gaps++
				}
			}
			if gaps == 0 {
				t.Error("every relaxation is tight")
			}
		})
	}
}
