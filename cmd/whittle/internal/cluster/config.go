package cluster

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"
)

// ErrConfig marks a mistake in a [Config], as against a server's refusal or absence.
var ErrConfig = errors.New("bad cluster settings")

// Config says how to reach a cluster.
type Config struct {
	// URL is a server's, or several with commas between. It may hold a user and password, or a token.
	URL string
	// These name files in NATS's own formats, or are empty.
	Credentials, RootCA, Certificate, Key string
	// Version is the program's. A worker serves only jobs of its own.
	Version string
	// Patience is how long to try again while the server fails. Zero means two minutes.
	Patience time.Duration
	// Say, if set, hears of what the user should know. Any goroutine may call it.
	Say func(message string)
}

// publicAddress checks a list of URLs and leaves out their secrets. It refuses
// one without a host, for which the client would try an address of its own.
func publicAddress(urls string) (string, error) {
	var addresses []string
	for text := range strings.SplitSeq(urls, ",") {
		if text = strings.TrimSpace(text); !strings.Contains(text, "://") {
			text = "nats://" + text
		}
		u, err := url.Parse(text)
		if err != nil || u.Hostname() == "" || !slices.Contains([]string{"nats", "tls", "ws", "wss"}, u.Scheme) {
			return "", fmt.Errorf("%w: expected a URL such as nats://HOST:4222 or tls://HOST:4222", ErrConfig)
		}
		addresses = append(addresses, u.Scheme+"://"+u.Host)
	}
	return strings.Join(addresses, ","), nil
}
