package pseudocost_test

import (
	"testing"

	"github.com/whittle/whittle/bnb/internal/pseudocost"
	"github.com/whittle/whittle/internal/domain"
)

func branch(j int32, up bool) domain.Bound { return domain.Rounding(j, 0.5, up) }

// observed has seen column 0 gain 3 a unit going down and 12 going up: 6 on average.
func observed() *pseudocost.Table {
	table := pseudocost.New(2)
	table.ObserveGain(branch(0, false), 0.5, 1)
	table.ObserveGain(branch(0, false), 0.25, 1)
	table.ObserveGain(branch(0, true), 0.5, 6)
	return table
}

func TestGainsFollowTheColumnOrElseTheAverage(t *testing.T) {
	table := observed()
	if down, up := table.Gains(0, 0.25); down != 0.75 || up != 9 {
		t.Errorf("a known column gains %v and %v", down, up)
	}
	if down, up := table.Gains(1, 0.25); down != 1.5 || up != 4.5 {
		t.Errorf("an unknown column gains %v and %v", down, up)
	}
}

func TestSamplesCountTheLessKnownSide(t *testing.T) {
	table := observed()
	table.ObserveCutoff(branch(0, true))
	if known, unknown := table.Samples(0), table.Samples(1); known != 1.5 || unknown != 0 {
		t.Errorf("got %v and %v", known, unknown)
	}
}

func TestScorePrefersGainsOnBothSides(t *testing.T) {
	table := observed()
	if even, uneven := table.Score(0, 5, 5), table.Score(0, 0, 100); even <= uneven {
		t.Errorf("even gains score %v, and uneven ones %v", even, uneven)
	}
}

// There are enough conflicts here to overflow their weight, unless it is rescaled.
func TestRecentConflictsBreakTies(t *testing.T) {
	table := observed()
	for j, count := range []int{50_000, 100} {
		for k := range count {
			table.ObserveConflict([]domain.Bound{branch(int32(j), k%2 == 0)})
		}
	}
	if old, recent := table.Score(0, 1, 1), table.Score(1, 1, 1); !(recent > old) {
		t.Errorf("old conflicts score %v, and recent ones %v", old, recent)
	}
}

func TestCarryKeepsEachMeanAsOneSample(t *testing.T) {
	table := observed()
	table.ObserveInferences(branch(0, true), 7)
	carried := table.Carry([]int32{1, 0})
	if down, up := carried.Gains(1, 0.5); down != 1.5 || up != 6 || carried.Samples(1) != 1 || carried.Samples(0) != 0 {
		t.Errorf("gains %v and %v, from %v samples", down, up, carried.Samples(1))
	}
	if down, up := carried.Inferences(1); down != 0 || up != 7 {
		t.Errorf("inferences %v and %v", down, up)
	}
}
