//go:build unix

package command

import (
	"bufio"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestServeUntilInterrupted(t *testing.T) {
	command := exec.CommandContext(t.Context(), "whittle", "serve", "--listen", "127.0.0.1:0", "--max-size", "3")
	output, err := command.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	line, err := bufio.NewReader(output).ReadString('\n')
	if err != nil || !strings.HasPrefix(line, "http://127.0.0.1:") {
		t.Fatalf("serve printed %q: %v", line, err)
	}
	address := strings.TrimSpace(line)
	response, err := http.Get(address)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if page, err := io.ReadAll(response.Body); err != nil || !strings.Contains(string(page), "Up to 3 MB") {
		t.Errorf("the page is %.200q: %v", page, err)
	}
	second := exec.CommandContext(t.Context(), "whittle", "serve", "--listen", response.Request.URL.Host)
	if said, err := second.CombinedOutput(); statusOf(err) != exitBadInput || !strings.Contains(string(said), "--listen") {
		t.Errorf("on a port in use, serve said %q: %v", said, err)
	}
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if status := statusOf(command.Wait()); status != exitInterrupted {
		t.Errorf("the exit status is %d", status)
	}
}
