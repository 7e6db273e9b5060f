c Problem:    
c Rows:       3
c Columns:    6
c Non-zeros:  8
c Status:     INTEGER OPTIMAL
c Objective:  obj = 20.75 (MAXimum)
c
s mip 3 6 o 20.75
i 1 10.5
i 2 -4
i 3 1
j 1 1
j 2 1
j 3 0
j 4 1.5
j 5 -2.5
j 6 1
e o f
