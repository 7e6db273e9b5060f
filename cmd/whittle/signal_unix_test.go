//go:build unix

package main

import (
	"bytes"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

// TestSignalWhileReading stops a command that waits on a pipe which never closes.
func TestSignalWhileReading(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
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
