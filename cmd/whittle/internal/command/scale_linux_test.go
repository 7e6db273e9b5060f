package command

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// BenchmarkScale has whittle read, presolve and write a model of a million
// nonzeros and one of ten million, each in a process of its own. It reports the
// peak of resident memory for a nonzero, and the larger run's cost over the smaller's.
func BenchmarkScale(b *testing.B) {
	const small, large = 1_000_000, 10_000_000
	for _, format := range []string{"mps", "lp"} {
		b.Run(format, func(b *testing.B) {
			dir := b.TempDir()
			smallPath, largePath := writeLargeModel(b, dir, format, small), writeLargeModel(b, dir, format, large)
			var smallCost, largeCost processCost
			for b.Loop() {
				smallCost.add(b, smallPath)
				largeCost.add(b, largePath)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(smallCost.wall.Seconds()/float64(b.N), "s-1M")
			b.ReportMetric(largeCost.wall.Seconds()/float64(b.N), "s-10M")
			b.ReportMetric(float64(smallCost.peak)/small, "B/nonzero-1M")
			b.ReportMetric(float64(largeCost.peak)/large, "B/nonzero-10M")
			b.ReportMetric(float64(largeCost.wall)/float64(smallCost.wall), "time-ratio")
			b.ReportMetric(float64(largeCost.cpu)/float64(smallCost.cpu), "cpu-ratio")
			b.ReportMetric(float64(largeCost.peak)/float64(smallCost.peak), "memory-ratio")
		})
	}
}

type processCost struct {
	wall, cpu time.Duration
	peak      int64
}

func (c *processCost) add(b *testing.B, model string) {
	dir := filepath.Dir(model)
	started := time.Now()
	state := runWhittle(b, "presolve", model, "--threads", "1",
		"--output", filepath.Join(dir, "reduced"+filepath.Ext(model)), "--record", filepath.Join(dir, "record"))
	c.wall += time.Since(started)
	c.cpu += state.UserTime() + state.SystemTime()
	c.peak = max(c.peak, int64(state.SysUsage().(*syscall.Rusage).Maxrss)<<10) //nolint:unconvert // 32 bits on some systems
}

func runWhittle(b *testing.B, args ...string) *os.ProcessState {
	command := exec.CommandContext(b.Context(), "whittle", args...)
	if output, err := command.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	return command.ProcessState
}

// writeLargeModel writes a feasible model with five nonzeros a row and as many
// columns as rows. Half the columns are integer, and some are fixed; a tenth of the rows
// are redundant. It keeps this process small, since a child's peak counts its parent's.
func writeLargeModel(b *testing.B, dir, format string, nonzeros int) string {
	const perRow = 5
	random, n := rand.New(rand.NewPCG(1, 2)), nonzeros/perRow
	source := filepath.Join(dir, "source.lp")
	file, err := os.Create(source)
	if err != nil {
		b.Fatal(err)
	}
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, "min")
	for j := range n {
		fmt.Fprintf(w, "+ %d x%d\n", random.IntN(200)-100, j)
	}
	fmt.Fprintln(w, "st")
	for i := range n {
		fmt.Fprintf(w, "c%d:", i)
		for k, j := 0, i; k < perRow; k, j = k+1, (j+1+random.IntN(200))%n {
			fmt.Fprintf(w, " %+d x%d", (1+random.IntN(20))*(1-k%2*2), j)
		}
		if i%10 == 0 {
			fmt.Fprintln(w, " <= 1000")
		} else {
			fmt.Fprintln(w, " <=", 10+random.IntN(90))
		}
	}
	fmt.Fprintln(w, "bounds")
	for j := range n {
		fmt.Fprintf(w, "x%d <= %d\n", j, random.IntN(12))
	}
	fmt.Fprintln(w, "generals")
	for j := 0; j < n; j += 2 {
		fmt.Fprintf(w, "x%d\n", j)
	}
	fmt.Fprintln(w, "end")
	if w.Flush() != nil || file.Close() != nil {
		b.Fatal("cannot write", source)
	}
	path := filepath.Join(dir, fmt.Sprintf("%d.%s", nonzeros, format))
	runWhittle(b, "convert", source, path)
	return path
}
