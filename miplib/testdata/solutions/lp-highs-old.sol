6 3 : Number of columns and rows for primal or dual solution or basis
T Primal solution
T Dual solution
T Basis
Columns
1 2.33333333333333 2
1 1.66666666666667 2
0.5 -0 1
0 -0.833333333333333 0
-4 -0 1
0.5 -0 1
Rows
10.5 1.33333333333333 2
-4 -1 0
1 0 0
