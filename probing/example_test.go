package probing_test

import (
	"context"
	"fmt"
	"log"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/probing"
)

// A plant ships nothing when it is closed, and exactly its capacity when it is open.
func ExampleRun() {
	var b mip.Builder
	open := b.Binary("open", 5)
	shipped := b.Continuous("shipped", 0, 40, -1)
	b.AtMost("capacity", 0, shipped.Times(1), open.Times(-100))
	b.AtLeast("minimum", 0, shipped.Times(1), open.Times(-40))
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}

	result, err := probing.Run(context.Background(), m, probing.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range result.Substitutions {
		fmt.Printf("%s = %g·%s + %g\n", m.ColName(int(s.Column)), s.Scale, m.ColName(int(s.By)), s.Shift)
	}
	// Output: shipped = 40·open + 0
}
