package cluster

import (
	"context"
	"errors"
	"testing"
)

func failing(reason string) Loader {
	return searchFunc(func(context.Context) ([]byte, error) { return nil, errors.New(reason) }).load
}

func TestSubtreeThatCrashesWorkersIsSearchedByTheCoordinator(t *testing.T) {
	f := newFixture(t)
	c, said := f.open("m", "fatal")
	f.must(c.Share(t.Context(), []byte("best")))
	for range maxDeliveries {
		message, err := f.subtrees(c).Next()
		f.must(err)
		f.must(message.Nak()) // as the silence of a dead worker would
	}
	f.must(c.Send(t.Context(), []byte("harmless")))
	f.worker("1", loadEcho)
	f.expect(c, "here/fatal/best", "m/harmless/best")
	if !said.has("may crash workers") {
		t.Error("the coordinator did not say why")
	}
}

func TestSubtreeOnWhichAWorkerFailsGoesToNoOther(t *testing.T) {
	f := newFixture(t)
	c, said := f.open("m", "a")
	f.worker("1", failing("out of range"))
	f.expect(c, "here/a/")
	if !said.has("is left out: out of range") {
		t.Error("the coordinator did not say why")
	}
	f.worker("1", loadEcho)
	f.must(c.Send(t.Context(), []byte("b")))
	f.expect(c, "m/b/")
}

func TestSubtreeThatFailsEverywhereEndsTheJob(t *testing.T) {
	f := newFixture(t)
	c, _ := f.open("m", "a")
	c.load = failing("the coordinator's reason")
	f.worker("1", failing("the worker's reason"))
	f.wantError(f.failure(c), "the worker's reason", "the coordinator's reason")
}
