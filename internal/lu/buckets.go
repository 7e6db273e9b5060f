package lu

import "github.com/whittle/whittle/internal/reuse"

// buckets sorts rows or columns by their number of entries, in circular doubly
// linked lists. The nodes from first on are the heads, one for each count.
type buckets struct {
	next, previous []int32
	first          int32
}

func (b *buckets) reset(items, maxCount int) {
	b.first = int32(items)
	b.next, b.previous = reuse.Resized(b.next, items+maxCount+1), reuse.Resized(b.previous, items+maxCount+1)
	for head := items; head < len(b.next); head++ {
		b.next[head], b.previous[head] = int32(head), int32(head)
	}
}

func (b *buckets) insert(item, count int32) {
	head := b.first + count
	after := b.next[head]
	b.next[item], b.previous[item] = after, head
	b.next[head], b.previous[after] = item, item
}

func (b *buckets) remove(item int32) {
	before, after := b.previous[item], b.next[item]
	b.next[before], b.previous[after] = after, before
}

// front returns the first item with the given count; see isItem.
func (b *buckets) front(count int32) int32 { return b.next[b.first+count] }

// isItem is false at the end of a list.
func (b *buckets) isItem(node int32) bool { return node < b.first }
