//go:build unix

package command

import (
	"bytes"
	"os"
	"os/exec"
	ossignal "os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// TestSignalWhileReading stops a command that waits on a pipe which never closes.
func TestSignalWhileReading(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if signal == syscall.SIGHUP && ossignal.Ignored(signal) {
			continue // the tests run under nohup
		}
		var output bytes.Buffer
		command := exec.Command("whittle", "solve", "-", "--json")
		command.Stdout = &output
		input, err := command.StdinPipe()
		if err != nil || command.Start() != nil {
			t.Fatal("cannot start whittle:", err)
		}
		// This is more than a pipe holds, so the write ends only once the command is reading.
		if _, err := input.Write(bytes.Repeat([]byte("*\n"), 1<<20)); err != nil {
			t.Fatal(err)
		}
		if err := command.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if status := statusOf(command.Wait()); status != exitInterrupted || !strings.Contains(output.String(), `"interrupted"`) {
			t.Errorf("%v: exit status %d and %s", signal, status, &output)
		}
	}
}

// runUnread runs a command whose standard output and error are one pipe that nobody reads, and returns its exit status.
func runUnread(t *testing.T, args ...string) int {
	t.Helper()
	reader, writer, err := os.Pipe()
	if err != nil || reader.Close() != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	command := exec.CommandContext(t.Context(), "whittle", args...)
	command.Stdout, command.Stderr = writer, writer
	return statusOf(command.Run())
}

func TestAClosedPipeKeepsNoFileFromBeingWritten(t *testing.T) {
	const brewery = repository + "examples/brewery.lp"
	infeasible := filepath.Join(t.TempDir(), "infeasible.lp")
	if err := os.WriteFile(infeasible, []byte("min\n x\nst\n x >= 2\n x <= 1\nend\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ command, model, flag, want string }{
		{"solve", brewery, "--solution", "=obj= 12725"},
		{"solve", brewery, "--log", "objective   12725"},
		{"solve", brewery, "--report", "</html>"},
		{"relax", brewery, "--solution", "=obj="},
		{"presolve", brewery, "--output", "End"},
		{"iis", infeasible, "--output", "End"},
	} {
		path := filepath.Join(t.TempDir(), "out.lp")
		status := runUnread(t, c.command, c.model, c.flag, path)
		if text, err := os.ReadFile(path); status != exitBrokenPipe || !strings.Contains(string(text), c.want) {
			t.Errorf("%s %s: exit status %d, %v, and no %q", c.command, c.flag, status, err, c.want)
		}
	}
}

func TestASolveThatNobodyCanHearEnds(t *testing.T) {
	if status := runUnread(t, "solve", marketSplit(t, 8, 70)); status != exitBrokenPipe {
		t.Errorf("exit status %d", status)
	}
}
