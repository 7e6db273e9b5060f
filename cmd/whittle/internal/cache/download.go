package cache

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"time"

	"github.com/hashicorp/go-retryablehttp"

	"github.com/whittle/whittle/internal/atomicfile"
	"github.com/whittle/whittle/miplib"
)

const (
	// The pause between attempts doubles from the first. A server's Retry-After counts up to the longest.
	defaultFirstPause, longestPause = 500 * time.Millisecond, time.Minute
	// defaultPatience is how long a slow server may send nothing.
	defaultPatience = 30 * time.Second
	// maxBytes is well above MIPLIB's largest file, and stops an endless one before it fills the disk.
	maxBytes = 8 << 30
)

// ErrNotFound says that the mirror has no model of that name.
var ErrNotFound = errors.New("the mirror has no model of that name")

// Source says where models come from, and whom to tell how a download goes.
type Source struct {
	// Mirror is the folder that holds NAME.mps.gz.
	Mirror *url.URL
	// Retries is the number of attempts after the first.
	Retries int
	// Progress, if set, is called as each transfer starts, with its size or -1. The bytes are copied to its result.
	Progress func(size int64) io.Writer
	// Retrying, if set, is told why another attempt follows.
	Retrying func(cause error)

	firstPause, patience time.Duration
}

// ParseMirror checks the address of a mirror.
func ParseMirror(text string) (*url.URL, error) {
	mirror, err := url.Parse(text)
	if err != nil || mirror.Scheme != "http" && mirror.Scheme != "https" || mirror.Hostname() == "" {
		return nil, errors.New("expected an address that starts with http:// or https://")
	}
	return mirror, nil
}

// Download fetches the named model and returns its file. What comes is kept only
// if it is whole and reads as a model; otherwise the cache stays as it was.
func (c Cache) Download(ctx context.Context, name string, source Source) (string, error) {
	if !IsName(name) {
		return "", fmt.Errorf("%q is not the name of a model", name)
	}
	if err := os.MkdirAll(c.Dir, 0o777); err != nil {
		return "", fmt.Errorf("cannot make the cache: %w", err)
	}
	if err := atomicfile.Check(c.path(name)); err != nil {
		return "", err
	}
	address := source.Mirror.JoinPath(name + extension)
	request, err := retryablehttp.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return "", err
	}
	request.Header.Set("User-Agent", "whittle")
	request.Header.Set("Accept-Encoding", "identity") // or the transport would unpack the file
	request.SetResponseHandler(func(response *http.Response) error { return source.receive(ctx, response, c.path(name)) })
	client := source.client()
	defer client.HTTPClient.CloseIdleConnections()
	response, err := client.Do(request)
	if err != nil {
		return "", fmt.Errorf("%s: %w", address.Redacted(), cmp.Or(ctx.Err(), withoutAddress(err)))
	}
	_ = response.Body.Close() // receive has read it all
	return c.path(name), nil
}

// lastingError marks a failure that another attempt would meet again.
type lastingError struct{ error }

func (e lastingError) Unwrap() error { return e.error }

func (s Source) client() *retryablehttp.Client {
	client := retryablehttp.NewClient()
	client.Logger, client.RetryMax = nil, s.Retries
	client.RetryWaitMin, client.RetryWaitMax = cmp.Or(s.firstPause, defaultFirstPause), longestPause
	if transport, ok := client.HTTPClient.Transport.(*http.Transport); ok {
		transport.ResponseHeaderTimeout = cmp.Or(s.patience, defaultPatience)
	}
	var cause error
	client.CheckRetry = func(ctx context.Context, response *http.Response, err error) (bool, error) {
		if _, lasting := errors.AsType[lastingError](err); lasting {
			return false, err
		}
		if cause = withoutAddress(err); err == nil {
			cause = statusError(response)
		}
		retry, err := retryablehttp.DefaultRetryPolicy(ctx, response, err)
		return retry, cmp.Or(err, cause)
	}
	client.Backoff = func(first, longest time.Duration, attempt int, response *http.Response) time.Duration {
		if s.Retrying != nil {
			s.Retrying(cause)
		}
		return min(retryablehttp.DefaultBackoff(first, longest, attempt, response), longest)
	}
	client.ErrorHandler = func(response *http.Response, err error, attempts int) (*http.Response, error) {
		if response != nil {
			_ = response.Body.Close() // err is the one to report
		}
		if attempts > 1 {
			err = fmt.Errorf("%w (tried %d times)", withoutAddress(err), attempts)
		}
		return nil, err
	}
	return client
}

func statusError(response *http.Response) error {
	switch code := response.StatusCode; code {
	case http.StatusOK:
		return nil
	case http.StatusNotFound, http.StatusGone:
		return ErrNotFound
	default:
		return fmt.Errorf("the mirror answered %d %s", code, http.StatusText(code))
	}
}

// withoutAddress leaves out the address, which the final message gives once.
func withoutAddress(err error) error {
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return failure.Err
	}
	return err
}

// receive stores the body at path, reading it as a model on the way.
func (s Source) receive(ctx context.Context, response *http.Response, path string) error {
	if err := statusError(response); err != nil {
		return lastingError{err}
	}
	progress := io.Discard
	if s.Progress != nil {
		progress = s.Progress(response.ContentLength)
	}
	body := &watchedBody{body: response.Body, patience: cmp.Or(s.patience, defaultPatience)}
	var invalid error
	err := atomicfile.Write(path, func(file io.Writer) error {
		body.copy = io.MultiWriter(file, progress)
		if invalid = validate(ctx, body); invalid == nil {
			_, _ = io.Copy(io.Discard, body) // body keeps the error
		}
		return cmp.Or(body.writeErr, body.readErr, invalid)
	})
	switch {
	case err == nil:
		return nil
	case body.readErr != nil:
		return fmt.Errorf("the transfer broke off: %w", body.readErr)
	case invalid == nil || body.writeErr != nil:
		return lastingError{err}
	case response.ContentLength < 0 && body.mayBeCut():
		return fmt.Errorf("the transfer may have broken off: %w", invalid)
	default:
		return lastingError{invalid}
	}
}

// validate does not wrap the reader's error: the fault is the mirror's, not the user's.
func validate(ctx context.Context, r io.Reader) error {
	model, err := miplib.DecodeModel(ctx, r, "the download", miplib.ReadOptions{})
	switch {
	case err != nil:
		return errors.New("not kept, since it does not read as a model: " + err.Error())
	case model.NumCols() == 0:
		return errors.New("not kept, since it is a model with no columns")
	}
	return nil
}

// watchedBody copies what is read, gives up on a silent server, and tells the
// network's faults from the disk's.
type watchedBody struct {
	body              io.ReadCloser
	copy              io.Writer
	patience          time.Duration
	size              int64
	first             byte
	ended             bool
	readErr, writeErr error
}

// mayBeCut reports whether a body that is no model could be the start of one. Where a reply
// gives no length, a dropped connection looks like its end. A web page is no such start.
func (b *watchedBody) mayBeCut() bool { return b.ended && b.first != '<' }

func (b *watchedBody) Read(p []byte) (int, error) {
	if err := cmp.Or(b.readErr, b.writeErr); err != nil {
		return 0, err
	}
	watchdog := time.AfterFunc(b.patience, func() { _ = b.body.Close() })
	n, err := b.body.Read(p)
	if !watchdog.Stop() {
		err = fmt.Errorf("nothing came for %v", b.patience)
	}
	if b.ended = err == io.EOF; !b.ended { //nolint:errorlint // A reader returns EOF itself.
		b.readErr = err
	}
	if b.size == 0 && n > 0 {
		b.first = p[0]
	}
	if b.size += int64(n); b.size > maxBytes {
		b.writeErr = fmt.Errorf("the download is larger than %d GiB", maxBytes>>30)
	} else {
		_, b.writeErr = b.copy.Write(p[:n])
	}
	return n, cmp.Or(b.writeErr, err)
}
