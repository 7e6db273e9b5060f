package presolve

// pollEvery is the work between two looks at the context: well under a millisecond.
const pollEvery = 1 << 13

// budget counts work, in nonzeros visited, and watches the context.
type budget struct {
	work     int
	limit    int // the count at which the running rule must stop
	nextPoll int
	done     <-chan struct{}
	ended    bool
}

func (b *budget) spend(work int) { b.work += work }

// refund gives the running rule more work to spend, as a reward for success.
func (b *budget) refund(work int) { b.limit += work }

func (b *budget) spent() bool { return b.interrupted() || b.work > b.limit }

func (b *budget) interrupted() bool {
	b.work++
	if b.work >= b.nextPoll {
		b.nextPoll = b.work + pollEvery
		select {
		case <-b.done:
			b.ended = true
		default:
		}
	}
	return b.ended
}
