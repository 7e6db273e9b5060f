c Problem:    
c Rows:       3
c Columns:    6
c Non-zeros:  8
c Status:     OPTIMAL
c Objective:  obj = 22 (MAXimum)
c
s bas 3 6 f f 22
i 1 u 10.5 1.33333333333333
i 2 l -4 -1
i 3 s 1 -0
j 1 u 1 2.33333333333333
j 2 u 1 1.66666666666667
j 3 b 0.5 0
j 4 l 0 -0.833333333333333
j 5 b -4 0
j 6 b 0.5 0
e o f
