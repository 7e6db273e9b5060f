package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// defaultPatience outlasts the restart of a server or of its machine.
	defaultPatience = 2 * time.Minute
	// requestTimeout is for a server that is connected and does not answer.
	requestTimeout = 5 * time.Second
	// retryPause is short because a whole search may be waiting.
	retryPause = 200 * time.Millisecond
	// pingInterval finds a server that vanished without closing the connection, after two pings.
	pingInterval = 10 * time.Second
)

// link is a connection that outlives its server's restarts.
type link struct {
	Config
	// address is the URL without its secrets.
	address string
	conn    *nats.Conn
	js      jetstream.JetStream

	mutex sync.Mutex
	// lost is closed, and replaced, when the connection breaks.
	lost chan struct{}
}

func connect(ctx context.Context, config Config, name string) (*link, error) {
	address, err := publicAddress(config.URL)
	if err != nil {
		return nil, err
	}
	l := &link{Config: config, address: address, lost: make(chan struct{})}
	options, err := l.options(name)
	if err != nil {
		return nil, err
	}
	if l.conn, err = nats.Connect(config.URL, options...); err != nil {
		if errors.Is(err, nats.ErrNoServers) {
			return nil, fmt.Errorf("no NATS server answers at %s; start one with nats-server -js", address)
		}
		return nil, fmt.Errorf("cannot connect to the NATS server at %s: %w", address, err)
	}
	if l.js, err = jetstream.New(l.conn, jetstream.WithDefaultTimeout(requestTimeout)); err == nil {
		err = l.attempt(ctx, requestTimeout, l.createRoster)
	}
	if err == nil {
		return l, nil
	}
	l.conn.Close()
	if errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrJetStreamNotEnabled) {
		return nil, fmt.Errorf("the NATS server at %s has no JetStream; start it with nats-server -js", address)
	}
	return nil, fmt.Errorf("cannot use JetStream at %s: %w", address, err)
}

func (l *link) options(name string) ([]nats.Option, error) {
	options := []nats.Option{
		nats.Name("whittle " + name), nats.MaxReconnects(-1), nats.ReconnectWait(retryPause), nats.PingInterval(pingInterval),
		// Without a buffer, a call fails at once while the server is away.
		nats.ReconnectBufSize(-1),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(*nats.Conn, error) { l.disconnected() }),
		nats.ReconnectHandler(func(*nats.Conn) { l.sayf("the server at %s is back", l.address) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			if errors.Is(err, nats.ErrPermissionViolation) {
				l.sayf("%v", err)
			}
		}),
	}
	if l.Credentials != "" {
		options = append(options, nats.UserCredentials(l.Credentials))
	}
	if l.RootCA != "" {
		options = append(options, nats.RootCAs(l.RootCA))
	}
	if (l.Certificate == "") != (l.Key == "") {
		return nil, fmt.Errorf("%w: a certificate and its key go together", ErrConfig)
	}
	if l.Certificate != "" {
		options = append(options, nats.ClientCert(l.Certificate, l.Key))
	}
	// The options read their files when they are applied.
	for _, option := range options {
		if err := option(new(nats.Options)); err != nil {
			return nil, fmt.Errorf("%w: %w", ErrConfig, err)
		}
	}
	return options, nil
}

func (l *link) disconnected() {
	l.mutex.Lock()
	close(l.lost)
	l.lost = make(chan struct{})
	l.mutex.Unlock()
	l.sayf("lost the server at %s; trying again", l.address)
}

func (l *link) sayf(format string, args ...any) {
	if l.Say != nil {
		l.Say(fmt.Sprintf(format, args...))
	}
}

// attempt calls the server once. The call ends when the connection breaks, since no answer can come then.
func (l *link) attempt(ctx context.Context, timeout time.Duration, call func(context.Context) error) error {
	l.mutex.Lock()
	lost := l.lost
	l.mutex.Unlock()
	if !l.conn.IsConnected() {
		return nats.ErrDisconnected
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	go func() {
		select {
		case <-lost:
			cancel()
		case <-ctx.Done():
		}
	}()
	err := call(ctx)
	if err != nil && ctx.Err() != nil {
		// The caller must not take this for the end of its own context.
		return nats.ErrTimeout
	}
	return err
}

// retry repeats a step until it succeeds, ctx ends or patience runs out.
func (l *link) retry(ctx context.Context, step func() error) error {
	patience := cmp.Or(l.Patience, defaultPatience)
	for since := time.Now(); ; {
		err := step()
		switch {
		case err == nil:
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case l.conn.IsClosed():
			return l.closedError()
		case time.Since(since) > patience:
			return fmt.Errorf("gave up on the NATS server at %s after %v: %w", l.address, patience, err)
		}
		pause(ctx, retryPause)
	}
}

// closedError is for a connection that will not be made again, as after a change of password.
func (l *link) closedError() error {
	return fmt.Errorf("the NATS server at %s closed the connection: %w", l.address, cmp.Or(l.conn.LastError(), nats.ErrConnectionClosed))
}
