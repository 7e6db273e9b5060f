//go:build unix

package command

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestTimeLimitWhileReading(t *testing.T) {
	for _, name := range []string{"solve", "relax", "presolve", "iis"} {
		command := exec.CommandContext(t.Context(), "whittle", name, "-", "--json", "--time-limit", "0.05")
		if _, err := command.StdinPipe(); err != nil { // it stays open and silent
			t.Fatal(err)
		}
		if output, err := command.Output(); err != nil || !strings.Contains(string(output), `"time_limit"`) {
			t.Errorf("%s: %v and %s", name, err, output)
		}
	}
}

// TestSignalWhileWriting stops a command whose output nobody takes.
func TestSignalWhileWriting(t *testing.T) {
	command := exec.CommandContext(t.Context(), "whittle", "convert", marketSplit(t, 10, 5000), "-")
	output, err := command.StdoutPipe()
	if err != nil || command.Start() != nil {
		t.Fatal("cannot start whittle:", err)
	}
	if _, err := output.Read(make([]byte, 1)); err != nil || command.Process.Signal(syscall.SIGTERM) != nil {
		t.Fatal("cannot signal whittle:", err)
	}
	if status := statusOf(command.Wait()); status != exitInterrupted {
		t.Errorf("exit status %d", status)
	}
}

func TestKilledRunLeavesASolution(t *testing.T) {
	model := marketSplit(t, 8, 70)
	solution := filepath.Join(t.TempDir(), "best.sol")
	command := exec.CommandContext(t.Context(), "whittle", "solve", model, "--threads", "1", "--solution", solution)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	for patience := time.Now().Add(time.Minute); time.Now().Before(patience); time.Sleep(5 * time.Millisecond) {
		if _, err := os.Stat(solution); err == nil {
			break
		}
	}
	if err := command.Process.Kill(); err != nil || command.Wait() == nil {
		t.Fatal("the run was not killed:", err)
	}
	if output, err := exec.CommandContext(t.Context(), "whittle", "check", model, solution).CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, output)
	}
}

// marketSplit writes a model whose solutions are easy to find and whose optimum is out of reach.
func marketSplit(t *testing.T, rows, columns int) string {
	random := rand.New(rand.NewPCG(1, 1))
	var objective, body strings.Builder
	for i := range rows {
		sum := 0
		for j := range columns {
			weight := random.IntN(100)
			sum += weight
			fmt.Fprintf(&body, " + %d x%d", weight, j)
		}
		fmt.Fprintf(&body, " + under%d - over%d = %d\n", i, i, sum/2)
		fmt.Fprintf(&objective, " + under%d + over%d", i, i)
	}
	body.WriteString("binaries\n")
	for j := range columns {
		fmt.Fprintf(&body, " x%d", j)
	}
	path := filepath.Join(t.TempDir(), "split.lp")
	if err := os.WriteFile(path, fmt.Appendf(nil, "min\n%s\nst\n%s\nend\n", &objective, &body), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
