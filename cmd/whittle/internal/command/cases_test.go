package command

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

const casesDir = repository + "miplib/testdata/cases"

// TestCases solves each small model on which some solver or reader has gone wrong.
func TestCases(t *testing.T) {
	table, err := os.ReadFile(filepath.Join(casesDir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		t.Run(fields[0], func(t *testing.T) {
			t.Parallel()
			solveCase(t, filepath.Join(casesDir, fields[0]), fields[1], fields[2])
		})
	}
}

func solveCase(t *testing.T, model, status, objective string) {
	solution := filepath.Join(t.TempDir(), "solution")
	output, err := exec.Command("whittle", "solve", model, "--json", "--time-limit", "20", "--solution", solution).Output()
	if status == "error" {
		if statusOf(err) != exitBadInput || len(output) > 0 {
			t.Errorf("got %v and %s", err, output)
		}
		return
	}
	var report struct {
		Status           string
		Objective, Bound float64
	}
	if err != nil || json.Unmarshal(output, &report) != nil || report.Status != status {
		t.Fatalf("got %v and %s, want %s", err, output, status)
	}
	if status != "optimal" {
		return
	}
	want, err := strconv.ParseFloat(objective, 64)
	if scale := max(1, math.Abs(want)); err != nil || math.Abs(report.Objective-want) > 1e-6*scale || math.Abs(report.Bound-want) > 1e-4*scale {
		t.Errorf("got %s, want %s", output, objective)
	}
	if output, err := exec.Command("whittle", "check", model, solution).CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, output)
	}
}
