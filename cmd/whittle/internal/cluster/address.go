package cluster

import (
	"cmp"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

var (
	schemePrefix = regexp.MustCompile(`^[A-Za-z]+://`)
	// nextURL finds a comma that a scheme follows. Any other comma before an @ is a part of a secret.
	nextURL = regexp.MustCompile(`(?i),\s*(?:nats|tls|wss?)://`)

	// errBadURL quotes nothing, since any part of a malformed URL may be a secret.
	errBadURL = fmt.Errorf("%w: expected a URL such as nats://HOST:4222 or tls://USER:PASSWORD@HOST:4222", ErrConfig)
)

// serverList is the URLs of a [Config].
type serverList []*url.URL

// parseServers reads URLs with commas between. Unlike [url.Parse], it takes all
// that precedes a URL's last @ for credentials, whatever characters they hold.
func parseServers(list string) (serverList, error) {
	var servers serverList
	for list != "" || servers == nil {
		end := len(list)
		if match := nextURL.FindStringIndex(list); match != nil {
			end = match[0]
		}
		host := strings.LastIndex(list[:end], "@") + 1
		if comma := strings.Index(list[host:end], ","); comma >= 0 {
			end = host + comma
		}
		server, err := parseServer(strings.TrimSpace(list[:end]))
		if err != nil || list[end:] == "," {
			return nil, errBadURL
		}
		servers, list = append(servers, server), strings.TrimPrefix(list[end:], ",")
	}
	return servers, nil
}

// parseServer refuses a URL without a host, for which the client would try an address of its own.
func parseServer(text string) (*url.URL, error) {
	scheme := schemePrefix.FindString(text)
	text = text[len(scheme):]
	at := strings.LastIndex(text, "@")
	server, err := url.Parse(cmp.Or(scheme, "nats://") + text[at+1:])
	if err != nil || server.Hostname() == "" || !slices.Contains([]string{"nats", "tls", "ws", "wss"}, server.Scheme) {
		return nil, errBadURL
	}
	// Only a WebSocket has a path. Elsewhere it is the rest of a secret whose host is missing.
	if !strings.HasPrefix(server.Scheme, "ws") && strings.ContainsAny(strings.TrimSuffix(text[at+1:], "/"), "/?#") {
		return nil, errBadURL
	}
	if at > 0 {
		server.User = parseCredentials(text[:at])
	}
	return server, nil
}

// parseCredentials reads USER:PASSWORD or TOKEN.
func parseCredentials(text string) *url.Userinfo {
	if user, password, both := strings.Cut(text, ":"); both {
		return url.UserPassword(unescape(user), unescape(password))
	}
	return url.User(unescape(text))
}

// unescape takes text as it is unless every % in it starts an escape.
func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// String leaves out the secrets.
func (s serverList) String() string {
	var addresses []string
	for _, server := range s {
		addresses = append(addresses, server.Scheme+"://"+server.Host)
	}
	return strings.Join(addresses, ",")
}

// withSecrets returns the URLs for the client, escaped so that it finds the same hosts.
func (s serverList) withSecrets() string {
	var urls []string
	for _, server := range s {
		urls = append(urls, strings.ReplaceAll(server.String(), ",", "%2C"))
	}
	return strings.Join(urls, ",")
}

// hasCommaInSecret reports whether what was read as one URL may have been meant as several.
func (s serverList) hasCommaInSecret() bool {
	return slices.ContainsFunc(s, func(server *url.URL) bool { return strings.Contains(server.User.String(), ",") })
}

func (s serverList) lacksCredentials() bool {
	return slices.ContainsFunc(s, func(server *url.URL) bool { return server.User == nil })
}
