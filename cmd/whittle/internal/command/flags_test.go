package command

import (
	"testing"
	"time"
)

func TestAHugeTimeLeavesRoomForAMargin(t *testing.T) {
	for _, text := range []string{"inf", "1e300", "2500000h"} {
		var s seconds
		if err := s.Set(text); err != nil || time.Duration(s) != longestTime {
			t.Errorf("%s gives %v, %v", text, &s, err)
		}
	}
}
