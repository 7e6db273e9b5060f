package bnb_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// HiGHS's usual report has hundredths of a second. This log level adds a table with five digits.
const highsOptions = "log_dev_level=1\nthreads=1\n"

var (
	highsTime      = regexp.MustCompile(`(?m)^MIP +1 +(\S+)`)
	highsObjective = regexp.MustCompile(`(?m)^ *Primal bound +(\S+)`)
)

// BenchmarkBesideHiGHS solves all models of a kind in each operation, and reports
// the ratio to the time that HiGHS itself reports for them, which leaves out
// its start and its reading. The two must agree on each optimum.
func BenchmarkBesideHiGHS(b *testing.B) {
	if _, err := exec.LookPath("highs"); err != nil {
		b.Skip("highs is not installed")
	}
	for kind := range smallKinds {
		b.Run(smallKinds[kind].name, func(b *testing.B) {
			models, theirs := smallModels(b, kind), 0.0
			for k, m := range models {
				seconds, objective := runHiGHS(b, m)
				theirs += seconds
				if ours := solveSmall(b, m).Solution.Objective; math.Abs(ours-objective) > 2e-4*math.Abs(objective) {
					b.Errorf("model %d: the optimum is %v, and %v by HiGHS", k, ours, objective)
				}
			}
			for b.Loop() {
				for _, m := range models {
					solveSmall(b, m)
				}
			}
			ours := b.Elapsed().Seconds() / float64(b.N)
			b.ReportMetric(1e3*ours/smallModelsOfAKind, "ms/model")
			b.ReportMetric(1e3*theirs/smallModelsOfAKind, "highs-ms/model")
			b.ReportMetric(ours/theirs, "ratio")
		})
	}
}

func runHiGHS(b *testing.B, m *mip.Model) (seconds, objective float64) {
	b.Helper()
	dir := b.TempDir()
	if err := miplib.WriteModel(b.Context(), filepath.Join(dir, "model.mps"), m, miplib.WriteOptions{}); err != nil {
		b.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "options"), []byte(highsOptions), 0o600); err != nil {
		b.Fatal(err)
	}
	highs := exec.CommandContext(b.Context(), "highs", "--options_file", "options", "model.mps")
	highs.Dir = dir
	log, err := highs.Output()
	if err != nil {
		b.Fatalf("highs: %v\n%s", err, log)
	}
	number := func(pattern *regexp.Regexp) float64 {
		match := pattern.FindSubmatch(log)
		if match == nil {
			b.Fatalf("no %s in\n%s", pattern, log)
		}
		value, err := strconv.ParseFloat(string(match[1]), 64)
		if err != nil {
			b.Fatal(err)
		}
		return value
	}
	return number(highsTime), number(highsObjective)
}
