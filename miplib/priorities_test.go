package miplib_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func TestDecodePriorities(t *testing.T) {
	var b mip.Builder
	for _, name := range []string{"x", "y(1,2)", "UP"} {
		b.Binary(name, 1)
	}
	b.Continuous("flow", 0, 1, 1)
	m, err := b.Model()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ text, want string }{
		{"# Gurobi\nx 5\ny(1,2) -2 # last\nUP 1\n", "[{5 0} {-2 0} {1 0} {0 0}]"},
		{"\ufeffx\t5.0\r\n\r\n", "[{5 0} {0 0} {0 0} {0 0}]"},
		{"* CPLEX\nNAME  plan\n UP x   3\n DN y(1,2)\n DN UP 4\nENDATA\nx 9\n", "[{3 1} {0 -1} {4 -1} {0 0}]"},
		{"name,priority,direction\nx,1,down\n\"y(1,2)\",1001,\n,,\n", "[{999 -1} {-1 0} {0 0} {0 0}]"},
		{"Number;Up;Priority\n2;0.5;10\n", "[{0 0} {0 0} {990 0} {0 0}]"},
		{"x 1\nz 2\nflow 3\n", "p.ord:2: the model has no column z p.ord:3: column flow is continuous"},
		{"x 1\nx 2\n", "p.ord:2: column x is given two priorities"},
		{"x 1.5\n", `p.ord:1: the priority "1.5" is no integer`},
		{"x high\n", `p.ord:1: the priority "high" is no integer`},
		{"x 1\nlonely\n", "p.ord:2: expected a column's name, a blank and its priority"},
		{"name,priority\ny(1,2),3\n", "p.ord:2: 3 fields under 2 headings"},
		{"number,direction\n4,up\n", "p.ord:2: the column's number \"4\" is not from 0 to 3"},
		{"name,direction\nx,left\n", `p.ord:2: the direction "left"`},
		{"z 1\n", "p.ord: the file names no column"},
		{"", "p.ord: the file names no column"},
	} {
		var got strings.Builder
		options := miplib.ReadOptions{Warn: func(warning *miplib.Error) { fmt.Fprint(&got, warning, " ") }}
		priorities, err := miplib.DecodePriorities(t.Context(), strings.NewReader(c.text), "p.ord", m, options)
		if fmt.Fprint(&got, priorities, err); !strings.Contains(got.String(), c.want) {
			t.Errorf("%q gives %s; want %s", c.text, &got, c.want)
		}
	}
}
