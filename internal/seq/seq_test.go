package seq_test

import (
	"slices"
	"testing"

	"github.com/whittle/whittle/internal/seq"
)

func TestExtendClearsTheRoomThatItReuses(t *testing.T) {
	list := []int{1, 2, 3}[:1]
	*seq.Extend(&list) += 5
	if !slices.Equal(list, []int{1, 5}) {
		t.Errorf("got %v, want [1 5]", list)
	}
}
