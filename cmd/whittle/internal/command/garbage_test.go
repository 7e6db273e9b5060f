package command

import "testing"

func TestGarbageFollowsWhatACollectionMustScan(t *testing.T) {
	const megabyte = 1 << 20
	for _, c := range []struct {
		live, scanned uint64
		want          int
	}{{0, 0, 100}, {8, 1, 100}, {64, 1, 25}, {1000, 10, 12}, {1000, 700, 70}} {
		if got := garbagePercent(c.live*megabyte, c.scanned*megabyte); got != c.want {
			t.Errorf("%d MB live, %d MB scanned: got %d%%, want %d%%", c.live, c.scanned, got, c.want)
		}
	}
}
