package kernel

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
)

var names = [...]string{portable: "go", avx2: "avx2", avx512: "avx512"}

func randomVector(r *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = r.NormFloat64()
	}
	return x
}

func randomBlock(r *rand.Rand, rows, cols int) Block {
	stride := rows + r.IntN(3)
	return Block{randomVector(r, stride*(cols-1)+rows), stride}
}

// ascending returns n indices with a gap now and then.
func ascending(r *rand.Rand, n int, gaps float64) []int32 {
	index, next := make([]int32, n), int32(0)
	for i := range index {
		if r.Float64() < gaps {
			next++
		}
		index[i], next = next, next+1
	}
	return index
}

func TestEveryKernelSubtractsTheProduct(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 120 {
		m, n, depth := 1+r.IntN(80), 1+r.IntN(50), 1+r.IntN(MaxDepth+20)
		if trial == 0 {
			n = maxCols + 9
		}
		p := Product{Rows: m, Cols: n, A: randomBlock(r, m, depth), B: randomBlock(r, n, depth), D: randomVector(r, depth), Lower: trial%3 == 1}
		gaps := 0.05 * float64(trial%2)
		rows, cols := ascending(r, m, gaps), ascending(r, n, gaps)
		before := randomBlock(r, 2*m, 2*n)
		for set := range supported() + 1 {
			got, want := Block{slices.Clone(before.Data), before.Stride}, slices.Clone(before.Data)
			if u := (Updater{set: set}); gaps == 0 {
				u.Subtract(got, nil, nil, &p)
			} else {
				u.Subtract(got, rows, cols, &p)
			}
			for i, row := range rows {
				for j, col := range cols {
					at := int(row) + int(col)*got.Stride
					for k, d := range p.D {
						want[at] -= p.A.From(i, k).Data[0] * d * p.B.From(j, k).Data[0]
					}
					if p.Lower && i < j {
						want[at] = got.Data[at]
					}
				}
			}
			if !floats.EqualApprox(got.Data, want, 1e-11) {
				t.Fatalf("trial %d: the %s kernel is wrong at %d×%d×%d", trial, names[set], m, n, depth)
			}
		}
	}
}

func TestVectorKernelsAgreeWithTheirTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	agree := func(kernel, twin func([]float64, Block, []float64), a Block, out, in int) bool {
		x, got := randomVector(r, in), randomVector(r, out+4) // the spare entries must not change
		want := slices.Clone(got)
		kernel(got[:out], a, x)
		twin(want[:out], a, x)
		return floats.EqualApprox(got, want, 1e-12)
	}
	for m := 1; m < 20; m++ {
		for n := 1; n < 11; n++ {
			a := randomBlock(r, m, n)
			if !agree(SubtractProduct, subtractProductGo, a, m, n) || !agree(SubtractTransposed, subtractTransposedGo, a, n, m) {
				t.Fatalf("the kernels differ at %d×%d", m, n)
			}
		}
	}
}

// BenchmarkUpdate computes C -= A·Bᵀ at n = 512 on one thread, packing included.
func BenchmarkUpdate(b *testing.B) {
	const n = 512
	r := rand.New(rand.NewPCG(5, 6))
	x, y, c := randomVector(r, n*n), randomVector(r, n*n), make([]float64, n*n)
	p := Product{Rows: n, Cols: n, A: Block{x, n}, B: Block{y, n}, D: slices.Repeat([]float64{1}, n)}
	run := func(name string, update func()) {
		b.Run(name, func(b *testing.B) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
			for b.Loop() {
				update()
			}
			b.ReportMetric(2*n*n*n*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
		})
	}
	for set := range supported() + 1 {
		u := Updater{set: set}
		run(names[set], func() { u.Subtract(Block{c, n}, nil, nil, &p) })
	}
	// gonum stores by rows: the first case is the same product, the second its form with dot products.
	run("gonum-transposed", func() { gonum.Implementation{}.Dgemm(blas.Trans, blas.NoTrans, n, n, n, -1, y, n, x, n, 1, c, n) })
	run("gonum-dots", func() { gonum.Implementation{}.Dgemm(blas.NoTrans, blas.Trans, n, n, n, -1, y, n, x, n, 1, c, n) })
}
