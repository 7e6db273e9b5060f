package cluster

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/whittle/whittle/cmd/whittle/internal/cluster/natstest"
)

// wantConnect expects an error that holds want, or none if want is empty.
func wantConnect(t *testing.T, config Config, want string) {
	t.Helper()
	c, err := Connect(t.Context(), config, loadEcho)
	if err == nil {
		err = c.Close(t.Context())
	}
	if (err == nil) != (want == "") || err != nil && (!strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret")) {
		t.Errorf("%+v: got %v, want %q", config, err, want)
	}
}

func TestConnectSaysWhatIsMissing(t *testing.T) {
	server := natstest.StartPlain(t)
	wantConnect(t, Config{URL: server.URL}, "has no JetStream")
	missing := filepath.Join(t.TempDir(), "missing")
	wantConnect(t, Config{URL: server.URL, Credentials: missing}, ErrConfig.Error())
	wantConnect(t, Config{URL: server.URL, RootCA: missing}, ErrConfig.Error())
	wantConnect(t, Config{URL: server.URL, Key: missing}, "go together")
	server.Kill()
	wantConnect(t, Config{URL: "nats://me:secret@" + server.Address}, "no NATS server answers at "+server.URL)
}

func TestPassword(t *testing.T) {
	server := natstest.Start(t, "--user", "me", "--pass", "secret")
	wantConnect(t, Config{URL: "nats://me:secret@" + server.Address}, "")
	wantConnect(t, Config{URL: "nats://me:secret2@" + server.Address}, "Authorization Violation")
	wantConnect(t, Config{URL: server.URL, User: "me", Password: "secret"}, "")
	wantConnect(t, Config{URL: server.URL, Password: "secret"}, "a password needs a user")
	wantConnect(t, Config{URL: "nats://me:secret@" + server.Address, Password: "secret2"}, "")
}

func TestSecretsMayHoldAnyCharacter(t *testing.T) {
	t.Parallel()
	const secret = "12/secret#secret?secret@secret,secret:secret%secret://secret secret"
	server := natstest.Start(t, "--user", "me", "--pass", secret)
	url := "nats://me:" + secret + "@" + server.Address
	wantConnect(t, Config{URL: url}, "")
	wantConnect(t, Config{URL: url + "," + url}, "")
	wantConnect(t, Config{URL: "me:" + secret + "@" + server.Address}, "")
	wantConnect(t, Config{URL: "me:" + secret + "2@" + server.Address}, "at "+server.URL+": nats: Authorization Violation; in a list")

	const token = "secret/secret#secret?secret@secret,secret"
	server = natstest.Start(t, "--auth", token)
	wantConnect(t, Config{URL: "nats://" + token + "@" + server.Address}, "")
	wantConnect(t, Config{URL: server.URL, Token: token}, "")
	wantConnect(t, Config{URL: server.URL, User: token}, "")
	server.Kill()
	wantConnect(t, Config{URL: token + "@" + server.Address}, "no NATS server answers at "+server.URL+";")
}

func TestTLS(t *testing.T) {
	certificate, key := selfSigned(t)
	server := natstest.Start(t, "--tlsverify", "--tlscert", certificate, "--tlskey", key, "--tlscacert", certificate)
	url := "tls://" + server.Address
	wantConnect(t, Config{URL: url, RootCA: certificate, Certificate: certificate, Key: key}, "")
	wantConnect(t, Config{URL: url, Certificate: certificate, Key: key}, "certificate")
	wantConnect(t, Config{URL: url, RootCA: certificate}, "cannot connect")
}

// selfSigned writes a certificate that serves as authority, server and client on loopback.
func selfSigned(t *testing.T) (certificateFile, keyFile string) {
	t.Helper()
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{
		NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true,
	}
	write := func(kind string, content []byte, err error) string {
		path := filepath.Join(t.TempDir(), "file.pem")
		if err := errors.Join(err, os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: content}), 0o600)); err != nil {
			t.Fatal(err)
		}
		return path
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	key, keyErr := x509.MarshalPKCS8PrivateKey(private)
	return write("CERTIFICATE", certificate, err), write("PRIVATE KEY", key, keyErr)
}
