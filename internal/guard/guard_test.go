package guard

import (
	"strings"
	"sync"
	"testing"
)

func faulty() { panic("a bug") }

func TestPanicCrossesGoroutinesWithItsStack(t *testing.T) {
	caught := Catch(func() {
		var relay Relay
		var group sync.WaitGroup
		group.Go(func() { relay.Run(faulty) })
		group.Go(func() { relay.Run(func() {}) })
		group.Wait()
		relay.Raise()
	})
	if caught == nil || caught.Cause != "a bug" || !strings.Contains(caught.Error(), "guard.faulty") {
		t.Errorf("caught %v", caught)
	}
}

func TestNoPanicRaisesNothing(t *testing.T) {
	var relay Relay
	if !relay.Run(func() {}) || Catch(relay.Raise) != nil {
		t.Error("a panic came from nowhere")
	}
}
