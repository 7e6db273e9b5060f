6 3 : Number of columns and rows for primal or dual solution or basis
T Primal solution
F Dual solution
F Basis
Columns
1 
1 
0 
1.5 
-2.5 
1 
Rows
10.5 
-4 
1 
