package cluster

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
)

// ErrConfig marks a mistake in a [Config], as against a server's refusal or absence.
var ErrConfig = errors.New("bad cluster settings")

// Config says how to reach a cluster.
type Config struct {
	// URL is a server's, or several with commas between. It may hold a user and password, or a token.
	URL string
	// These are for a URL that holds none. A user without a password is a token, as in a URL.
	User, Password, Token string
	// These name files in NATS's own formats, or are empty.
	Credentials, RootCA, Certificate, Key string
	// Version identifies the program's build. A worker serves only jobs of its own.
	Version string
	// RetryTimeout is how long to try again while the server fails. Zero means two minutes.
	RetryTimeout time.Duration
	// Log, if set, hears of what the user should know. Any goroutine may call it.
	Log func(message string)
}

func (c *Config) logf(format string, args ...any) {
	if c.Log != nil {
		c.Log(fmt.Sprintf(format, args...))
	}
}

// securityOptions returns the client's options for credentials and TLS.
func (c *Config) securityOptions(servers serverList) ([]nats.Option, error) {
	var options []nats.Option
	switch {
	case !servers.lacksCredentials():
	case c.Password == "":
		options = append(options, nats.Token(cmp.Or(c.Token, c.User)))
	case c.User == "":
		return nil, fmt.Errorf("%w: a password needs a user", ErrConfig)
	default:
		options = append(options, nats.UserInfo(c.User, c.Password), nats.Token(c.Token))
	}
	if c.Credentials != "" {
		options = append(options, nats.UserCredentials(c.Credentials))
	}
	if c.RootCA != "" {
		options = append(options, nats.RootCAs(c.RootCA))
	}
	if (c.Certificate == "") != (c.Key == "") {
		return nil, fmt.Errorf("%w: a certificate and its key go together", ErrConfig)
	}
	if c.Certificate != "" {
		options = append(options, nats.ClientCert(c.Certificate, c.Key))
	}
	// The options read their files when they are applied.
	for _, option := range options {
		if err := option(new(nats.Options)); err != nil {
			return nil, fmt.Errorf("%w: %w", ErrConfig, err)
		}
	}
	return options, nil
}
