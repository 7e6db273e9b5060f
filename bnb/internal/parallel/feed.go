package parallel

import (
	"math"
	"sync"

	"github.com/whittle/whittle/bnb/internal/search"
)

// never is the date of a feed's last message.
const never = math.MaxInt64

// feed carries updates from one thread to another. Each is dated by its writer's counted work, and the reader asks
// for all up to a date. So what it gets does not depend on how far the writer has got, and a run repeats.
type feed struct {
	mu       sync.Mutex
	posted   sync.Cond
	messages []message
	// read is the date of the last message taken. It belongs to the reader.
	read int64
}

type message struct {
	date    int64
	updates *search.Updates
}

func newFeed() *feed {
	f := &feed{read: -1}
	f.posted.L = &f.mu
	return f
}

// post adds updates, which must not change afterwards. Dates must not fall.
func (f *feed) post(date int64, updates *search.Updates) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.messages = append(f.messages, message{date, updates})
	f.posted.Signal()
}

// readUntil adds messages to into, and waits for them, until it has taken one of at least this date.
func (f *feed) readUntil(date int64, into *search.Updates) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for f.read < date {
		for len(f.messages) == 0 {
			f.posted.Wait()
		}
		into.Add(f.messages[0].updates)
		f.read, f.messages[0], f.messages = f.messages[0].date, message{}, f.messages[1:]
	}
}
