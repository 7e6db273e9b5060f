package cluster

import (
	"errors"
	"net/url"
	"strings"
	"testing"
)

func TestServersAreShownWithoutSecrets(t *testing.T) {
	for urls, want := range map[string]string{
		"host:1":                              "nats://host:1",
		"a:1, b:2":                            "nats://a:1,nats://b:2",
		"NATS://[::1]:1/":                     "nats://[::1]:1",
		"wss://me:secret@a/path":              "wss://a",
		"tls://me:secret@a:1, nats://token@b": "tls://a:1,nats://b",
		"nats://a:1,nats://me:1/2@b:2,c:3":    "nats://a:1,nats://b:2,nats://c:3",
		"me:1@secret:2,secret@a":              "nats://a",
		"":                                    "",
		",":                                   "",
		"nats://":                             "",
		":4222":                               "",
		"nats://a,":                           "",
		"nats://a, ":                          "",
		"nats://a,,b":                         "",
		"http://a":                            "",
		"http://me:secret@a":                  "",
		"nats://me:secret@a:port":             "",
		"nats://me:secret@":                   "",
		"nats://me:secret":                    "",
		"nats://me:12/secret":                 "",
		"nats://me:secret,nats://secret@a":    "",
	} {
		servers, err := parseServers(urls)
		if servers.String() != want || errors.Is(err, ErrConfig) != (want == "") || err != nil && strings.Contains(err.Error(), "secret") {
			t.Errorf("%q: got %q, %v", urls, servers, err)
		}
	}
}

// TestClientFindsTheSameHostsAndSecrets tries every short password of awkward characters.
func TestClientFindsTheSameHostsAndSecrets(t *testing.T) {
	passwords := []string{""}
	for k := 0; len(passwords[k]) < 4; k++ {
		for _, character := range "/#?@,%:[ x" {
			passwords = append(passwords, passwords[k]+string(character))
		}
	}
	for _, password := range passwords {
		for _, written := range []string{password, url.PathEscape(password)} {
			list := "me:" + written + "@host:1,tls://me:" + written + "@host:1"
			if strings.HasPrefix(written, "//") {
				list = "nats://" + list // or the user would be a scheme
			}
			servers, err := parseServers(list)
			if err != nil || servers.String() != "nats://host:1,tls://host:1" {
				t.Fatalf("%q: got %q, %v", list, servers, err)
			}
			for text := range strings.SplitSeq(servers.withSecrets(), ",") {
				dialled, err := url.Parse(text)
				if err != nil {
					t.Fatalf("%q: %v", list, err)
				}
				if got, _ := dialled.User.Password(); got != password || dialled.Host != "host:1" {
					t.Fatalf("%q: the client is given %q", list, text)
				}
			}
		}
	}
}
