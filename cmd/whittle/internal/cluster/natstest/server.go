// Package natstest runs a real NATS server on loopback for one test.
package natstest

import (
	"bufio"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// startTimeout allows for a busy machine.
const startTimeout = 20 * time.Second

var listening = regexp.MustCompile(`Listening for client connections on (\S+)`)

// Server is a nats-server process. It keeps its port and store when it is started again.
type Server struct {
	// Address is the host and port, and URL the same with its scheme.
	Address, URL string

	tb      testing.TB
	store   string
	flags   []string
	process *exec.Cmd
}

// Start starts a server with JetStream on a free port, or skips the test if none is installed.
func Start(tb testing.TB, flags ...string) *Server {
	tb.Helper()
	store := tb.TempDir()
	s := StartPlain(tb, append([]string{"-js", "-sd", store}, flags...)...)
	s.store = store
	return s
}

// StartConfigured is Start with the text of a configuration file.
func StartConfigured(tb testing.TB, config string) *Server {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "server.conf")
	if err := os.WriteFile(path, []byte(config+"\n"), 0o600); err != nil {
		tb.Fatal(err)
	}
	return Start(tb, "-c", path)
}

// Account returns a configuration that puts every client in an account with the given JetStream limits.
func Account(limits string) string {
	return "accounts { A { jetstream { " + limits + " }, users [{ user: me, password: x }] } }\nno_auth_user: me\n"
}

// Permissions returns a configuration that gives every client the given permissions.
func Permissions(rules string) string {
	return "authorization { users [{ user: me, password: x, permissions { " + rules + " } }] }\nno_auth_user: me\n"
}

// StartPlain is Start without JetStream.
func StartPlain(tb testing.TB, flags ...string) *Server {
	tb.Helper()
	if program() == "" {
		tb.Skip("nats-server is not installed")
	}
	// The port -1 has the server choose a free one.
	s := &Server{Address: "127.0.0.1:-1", tb: tb, flags: flags}
	tb.Cleanup(s.Kill)
	s.Restart()
	return s
}

// program also looks where Debian puts it, which is not on a user's path.
func program() string {
	for _, name := range []string{"nats-server", "/usr/sbin/nats-server"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

// Restart kills the server if it runs, and returns when a new one is ready.
func (s *Server) Restart() {
	s.tb.Helper()
	s.Kill()
	host, port, _ := net.SplitHostPort(s.Address)
	process := exec.Command(program(), slices.Concat([]string{"-a", host, "-p", port}, s.flags)...) //nolint:gosec,noctx // Kill ends it.
	log, err := process.StderrPipe()
	if err == nil {
		err = process.Start()
	}
	if err != nil {
		s.tb.Fatal(err)
	}
	s.process = process
	defer time.AfterFunc(startTimeout, func() { _ = process.Process.Kill() }).Stop()
	var said []string
	for lines := bufio.NewScanner(log); lines.Scan(); {
		said = append(said, lines.Text())
		if match := listening.FindStringSubmatch(lines.Text()); match != nil && s.URL == "" {
			s.Address, s.URL = match[1], "nats://"+match[1]
		}
		if strings.Contains(lines.Text(), "Server is ready") {
			// A full pipe would stop the server.
			go func() { _, _ = io.Copy(io.Discard, log) }()
			return
		}
	}
	s.tb.Fatalf("nats-server did not start:\n%s", strings.Join(said, "\n"))
}

// RestartPlain is Restart without JetStream or any other setting.
func (s *Server) RestartPlain() {
	s.tb.Helper()
	s.flags = nil
	s.Restart()
}

// Kill ends the server without warning.
func (s *Server) Kill() {
	if s.process != nil {
		_ = s.process.Process.Kill()
		_ = s.process.Wait()
		s.process = nil
	}
}

// Wipe kills the server and deletes all that it stored.
func (s *Server) Wipe() {
	s.tb.Helper()
	s.Kill()
	if err := os.RemoveAll(s.store); err != nil {
		s.tb.Fatal(err)
	}
}

// JetStream returns a client that lasts until the test ends.
func (s *Server) JetStream() jetstream.JetStream {
	s.tb.Helper()
	conn, err := nats.Connect(s.URL, nats.NoReconnect())
	if err != nil {
		s.tb.Fatal(err)
	}
	s.tb.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	if err != nil {
		s.tb.Fatal(err)
	}
	return js
}

// Streams returns the names of all that the server stores, sorted.
func (s *Server) Streams() []string {
	s.tb.Helper()
	var names []string
	list := s.JetStream().StreamNames(s.tb.Context())
	for name := range list.Name() {
		names = append(names, name)
	}
	if err := list.Err(); err != nil {
		s.tb.Fatal(err)
	}
	slices.Sort(names)
	return names
}
