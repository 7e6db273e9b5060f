package miplib

import "io"

const (
	// Blocks are large enough to make the handing over cheap, and so many that neither side waits for long.
	overlapBlock  = 1 << 18
	overlapBlocks = 4
)

// overlapped reads ahead in a goroutine, so that one thread decompresses while another parses.
type overlapped struct {
	full    chan block
	free    chan []byte
	current block
	read    int // bytes of current
}

type block struct {
	data []byte
	err  error // what follows data
}

func overlap(source io.Reader) *overlapped {
	o := &overlapped{full: make(chan block, overlapBlocks), free: make(chan []byte, overlapBlocks)}
	for range overlapBlocks {
		o.free <- nil // allocated when first needed
	}
	go func() {
		defer close(o.full)
		for buffer := range o.free {
			b := block{data: reserve(buffer[:0], overlapBlock)}
			for b.err == nil && len(b.data) < overlapBlock {
				var n int
				n, b.err = source.Read(b.data[len(b.data):overlapBlock])
				b.data = b.data[:len(b.data)+n]
			}
			if o.full <- b; b.err != nil {
				return
			}
		}
	}()
	return o
}

func (o *overlapped) Read(p []byte) (int, error) {
	for o.read == len(o.current.data) {
		if o.current.err != nil {
			return 0, o.current.err
		}
		if o.current.data != nil {
			o.free <- o.current.data
		}
		o.current, o.read = <-o.full, 0
	}
	n := copy(p, o.current.data[o.read:])
	o.read += n
	return n, nil
}

// stop returns once the source is no longer being read.
func (o *overlapped) stop() {
	close(o.free)
	for range o.full {
		continue
	}
}
