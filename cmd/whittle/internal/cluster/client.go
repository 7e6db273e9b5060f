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
	// requestTimeout is for a server that is connected and does not answer.
	requestTimeout = 5 * time.Second
	// pingInterval finds a server that vanished without closing the connection, after two pings.
	pingInterval = 10 * time.Second
)

// client is a connection that outlives its server's restarts.
type client struct {
	Config
	// address is the URL without its secrets.
	address string
	conn    *nats.Conn
	js      jetstream.JetStream
	// standalone is whether JetStream ran in the server itself at the start, and in no other.
	standalone bool

	mutex sync.Mutex
	// interrupted is closed, and replaced, when the calls under way can get no answer.
	interrupted chan struct{}
	// denied is the first operation that the server forbade. It says so apart from any call.
	denied error
}

func connect(ctx context.Context, config Config, name string) (*client, error) {
	servers, err := parseServers(config.URL)
	if err != nil {
		return nil, err
	}
	security, err := config.securityOptions(servers)
	if err != nil {
		return nil, err
	}
	c := &client{Config: config, address: servers.String(), interrupted: make(chan struct{})}
	c.conn, err = nats.Connect(servers.withSecrets(), append(security, c.options(name)...)...)
	switch {
	case errors.Is(err, nats.ErrNoServers):
		return nil, fmt.Errorf("no NATS server answers at %s; start one with nats-server -js", c.address)
	case err != nil && servers.hasCommaInSecret():
		return nil, fmt.Errorf("cannot connect to the NATS server at %s: %w; in a list, start each URL with its scheme", c.address, err)
	case err != nil:
		return nil, fmt.Errorf("cannot connect to the NATS server at %s: %w", c.address, err)
	}
	if err := c.openJetStream(ctx); err != nil {
		c.conn.Close()
		return nil, err
	}
	return c, nil
}

func (c *client) options(name string) []nats.Option {
	return []nats.Option{
		nats.Name("whittle " + name), nats.MaxReconnects(-1), nats.ReconnectWait(retryPause), nats.PingInterval(pingInterval),
		// Without a buffer, a call fails at once while the server is away.
		nats.ReconnectBufSize(-1),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(*nats.Conn, error) {
			c.interrupt(nil)
			c.logf("lost the server at %s; trying again", c.address)
		}),
		nats.ReconnectHandler(func(*nats.Conn) { c.logf("the server at %s is back", c.address) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			if errors.Is(err, nats.ErrPermissionViolation) || errors.Is(err, nats.ErrMaxSubscriptionsExceeded) {
				c.interrupt(err)
			}
		}),
	}
}

func (c *client) openJetStream(ctx context.Context) (err error) {
	if c.js, err = jetstream.New(c.conn, jetstream.WithDefaultTimeout(requestTimeout)); err == nil {
		err = c.attempt(ctx, requestTimeout, c.createRegistry)
	}
	switch {
	case errors.Is(err, nats.ErrNoResponders), errors.Is(err, jetstream.ErrJetStreamNotEnabled):
		return fmt.Errorf("the NATS server at %s has no JetStream; start it with nats-server -js", c.address)
	case isRefusal(err):
		return c.refusalError(err)
	case err != nil:
		return fmt.Errorf("cannot use JetStream at %s: %w", c.address, err)
	}
	hasJetStream, _ := c.conn.ConnectedServerJetStream()
	c.standalone = hasJetStream && c.conn.ConnectedClusterName() == ""
	return nil
}

// interrupt ends the calls under way. denied is nil if the connection broke.
func (c *client) interrupt(denied error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.denied = cmp.Or(c.denied, denied)
	close(c.interrupted)
	c.interrupted = make(chan struct{})
}

func (c *client) denial() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.denied
}

// attempt calls the server once. The call ends as soon as no answer can come.
func (c *client) attempt(ctx context.Context, timeout time.Duration, call func(context.Context) error) error {
	c.mutex.Lock()
	interrupted := c.interrupted
	c.mutex.Unlock()
	hasJetStream, _ := c.conn.ConnectedServerJetStream()
	if !c.conn.IsConnected() {
		return nats.ErrDisconnected
	}
	if c.standalone && !hasJetStream {
		return jetstream.ErrJetStreamNotEnabled
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	go func() {
		select {
		case <-interrupted:
			cancel()
		case <-ctx.Done():
		}
	}()
	err := call(ctx)
	if err != nil && ctx.Err() != nil {
		// The caller must not take this for the end of its own context.
		return cmp.Or(c.denial(), nats.ErrTimeout)
	}
	return err
}
