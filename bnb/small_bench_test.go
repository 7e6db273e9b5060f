package bnb_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

const smallColumns, smallModelsOfAKind = 20, 20

// smallKinds are models of 20 columns such as a service solves by the thousand. All are feasible and bounded.
var smallKinds = []struct {
	name  string
	build func(*mip.Builder, draws)
}{
	{"knapsack", func(b *mip.Builder, d draws) { packing(b, d, 1) }},
	{"multiknapsack", func(b *mip.Builder, d draws) { packing(b, d, 5) }},
	{"cover", covering},
	{"facility", facilities},
	{"general", generalIntegers},
}

type draws struct{ *rand.Rand }

// wholes returns n integers from least to most.
func (d draws) integers(n, least, most int) []float64 {
	values := make([]float64, n)
	for k := range values {
		values[k] = float64(least + d.IntN(most-least+1))
	}
	return values
}

func packing(b *mip.Builder, d draws, rows int) {
	b.Sense = mip.Maximize
	x := b.Binaries("x", d.integers(smallColumns, 10, 99))
	for range rows {
		b.AtMost("", 450, mip.Dot(d.integers(smallColumns, 10, 99), x)...)
	}
}

func covering(b *mip.Builder, d draws) {
	x := b.Binaries("x", d.integers(smallColumns, 5, 15))
	for range 30 {
		p := d.Perm(smallColumns)
		b.AtLeast("", 1, mip.Sum(x[p[0]], x[p[1]], x[p[2]], x[p[3]])...)
	}
}

// facilities has four depots and four towns.
func facilities(b *mip.Builder, d draws) {
	arriving := make([][]mip.Var, 4)
	for _, open := range b.Binaries("open", d.integers(4, 100, 300)) {
		ship := b.Reals("", 0, math.Inf(1), d.integers(4, 1, 9))
		b.AtMost("", 0, append(mip.Sum(ship...), open.Times(-d.integers(1, 40, 90)[0]))...)
		for t, v := range ship {
			arriving[t] = append(arriving[t], v)
		}
	}
	for t, demand := range d.integers(4, 10, 40) {
		b.Equal("", demand, mip.Sum(arriving[t]...)...)
	}
}

func generalIntegers(b *mip.Builder, d draws) {
	b.Sense = mip.Maximize
	x := append(b.Integers("x", 0, 10, d.integers(14, 1, 20)), b.Reals("y", 0, 10, d.integers(6, 1, 10))...)
	for _, side := range d.integers(10, 50, 150) {
		coefs := d.integers(smallColumns, -6, 9)
		for j, c := range coefs {
			coefs[j] = max(c, 0)
		}
		b.AtMost("", side, mip.Dot(coefs, x)...)
	}
}

// smallModels returns the models of one kind.
func smallModels(tb testing.TB, kind int) []*mip.Model {
	tb.Helper()
	models := make([]*mip.Model, smallModelsOfAKind)
	for seed := range models {
		var b mip.Builder
		smallKinds[kind].build(&b, draws{rand.New(rand.NewPCG(uint64(seed), uint64(kind)))})
		var err error
		if models[seed], err = b.Model(); err != nil {
			tb.Fatal(err)
		}
	}
	return models
}

func solveSmall(tb testing.TB, m *mip.Model) *bnb.Result {
	result, err := bnb.Solve(context.Background(), m, bnb.Options{})
	if err != nil || result.Status != mip.Optimal {
		tb.Errorf("got %+v, %v", result, err)
	}
	return result
}

// BenchmarkSmall solves one model of 20 columns in each operation.
func BenchmarkSmall(b *testing.B) {
	for kind := range smallKinds {
		models := smallModels(b, kind)
		b.Run(smallKinds[kind].name, func(b *testing.B) {
			b.ReportAllocs()
			for k := 0; b.Loop(); k++ {
				solveSmall(b, models[k%len(models)])
			}
		})
	}
}

// BenchmarkSmallParallel solves models of all kinds side by side, as a server does.
func BenchmarkSmallParallel(b *testing.B) {
	var models []*mip.Model
	for kind := range smallKinds {
		models = append(models, smallModels(b, kind)...)
	}
	b.ReportAllocs()
	b.ResetTimer()
	b.RunParallel(func(pb *testing.PB) {
		// A stride coprime to the count mixes the kinds.
		for k := 0; pb.Next(); k += smallModelsOfAKind + 1 {
			solveSmall(b, models[k%len(models)])
		}
	})
}
