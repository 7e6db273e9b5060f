package bench

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// logOf returns a log whose line k, from 1, came in two pieces, the last after k seconds.
func logOf(text string) *timedLog {
	log, seconds := new(timedLog), 0.0
	for line := range strings.Lines(text) {
		seconds++
		log.add(seconds-0.5, []byte(line[:len(line)/2]))
		log.add(seconds, []byte(line[len(line)/2:]))
	}
	return log
}

func TestProgressLogs(t *testing.T) {
	ours := func(_ *task, log *timedLog) Trajectory { return whittleProgress(log) }
	for _, test := range []struct {
		name     string
		read     func(*task, *timedLog) Trajectory
		maximize bool
		log      string
		want     Trajectory
	}{
		{"whittle", ours, false, `13 rows, 151 columns (150 integer), 1706 nonzeros
 nodes open bound incumbent gap iterations time  found by
     0    0     -         -   -          0 0.0s
     0    0 -10.5         -   -         43 0.0s  ` + "\r" + `
0 0 -10.5 1e+03 large 43 0.12s shifting, after 3 rounds in 0.1s
    59   40 -10.5      1000 large       99 1.2s
rins                          14         3     0.129
    72   41    -9        12 175.00%    100 1.2s  rins
    73   41    -9        11 181.82%    100 1.2s`,
			Trajectory{{4, nil, new(-10.5)}, {5, new(1000.0), new(-10.5)}, {8, new(12.0), new(-9.0)}}},
		{"highs", highsProgress, false, `Src  Proc. InQueue |  Leaves   Expl. | BestBound       BestSol              Gap |   Cuts   InLp Confl. | LpIters     Time
 J       0       0         0   0.00%   -inf            150.5              Large        0      0      0         0     0.0s
18.4% inactive integer columns, restarting
         0       0         0   0.00%   10              150.5             93.36%       13      0      0      1335     0.6s
 T   1234k     58k      600k  12.01%   11.5            12                 4.17%     1617     18   2646    12237k    92.0s
`, Trajectory{{2, new(150.5), nil}, {4, new(150.5), new(10.0)}, {5, new(12.0), new(11.5)}}},
		{"scip", scipProgress, true, `feasible solution found by trivial heuristic after 0.0 seconds, objective value 1.000000e+01
 time | node  |mem/heur|  dualbound   | primalbound  |  gap   | compl.
p 0.0s|     1 |   locks|      --      | 2.000000e+01 |    Inf | unknown
  0.1s|     1 |  1606k | 5.000000e+01 | 2.000000e+01 | 150.00%| unknown
(run 1, node 1) restarting after 9 global fixings of integer variables
 time | mem |  dualbound   | primalbound  |  gap
$ 0.2s|  12M| 4.000000e+01 | 3.000000e+01 |  33.33%
`, Trajectory{{1, new(10.0), nil}, {3, new(20.0), nil}, {4, new(20.0), new(50.0)}, {7, new(30.0), new(40.0)}}},
		{"cbc, which reads for half a second", cbcProgress, false, `Continuous objective value is -9.5 - 0.25 seconds
Cbc0038I Solution found of 20
Cbc0010I After 0 nodes, 1 on tree, 1e+50 best solution, best possible -9 (1.00 seconds)
Cbc0016I Integer solution of -4 found by strong branching after 1084 iterations and 126 nodes (1.50 seconds)
Time (Wallclock seconds):       2.00
Total time (CPU seconds):       2.30   (Wallclock seconds):       2.50
`, Trajectory{{0.75, nil, new(-9.5)}, {1.5, nil, new(-9.0)}, {2, new(-4.0), new(-9.0)}}},
		{"cbc that negates a maximum", cbcProgress, true, `Continuous objective value is 9.5 - 0.25 seconds
Cbc0010I After 0 nodes, 1 on tree, 2 best solution, best possible -9 (1.00 seconds)
Cbc0005I Partial search - best objective 2 (best possible -9), took 1 iterations and 9 nodes (2.00 seconds)
Objective value:                -2.00000000
`, Trajectory{{0.25, nil, new(9.5)}, {1, new(-2.0), new(9.0)}}},
		{"cbc that does not", cbcProgress, true, `Cbc0012I Integer solution of -2 found by feasibility pump after 0 iterations and 0 nodes (1.00 seconds)
Cbc0001I Search completed - best objective -2, took 3 iterations and 2 nodes (1.30 seconds)
Objective value:                -2.00000000
`, Trajectory{{1, new(-2.0), nil}}},
		{"cbc, killed", cbcProgress, true, `Continuous objective value is 9.5 - 0.25 seconds
Cbc0013I At root node, 9 cuts changed objective from -9.5 to -9 in 100 passes
Cbc0010I After 0 nodes, 1 on tree, 1e+50 best solution, best possible -9 (1.00 seconds)
Cbc0012I Integer solu`, Trajectory{{0.25, nil, new(9.5)}, {1, nil, new(9.0)}}},
	} {
		if diff := cmp.Diff(test.want, test.read(&task{maximize: test.maximize}, logOf(test.log))); diff != "" {
			t.Errorf("%s: %s", test.name, diff)
		}
	}
}
