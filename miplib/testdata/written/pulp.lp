\* model *\
Minimize
OBJ: - 2.5 a_rather_long_name + below - count - e2 + 7 fixed - inflow
 + 0.001 loose - 3 make(1,a) + 4 on + 0 unused
Subject To
_C1: a_rather_long_name + count + 1.5 inflow + 2 make(1,a) <= 20.25
_C2: make(1,a) - 1000 on <= 0
_C3: - e2 + inflow + loose = -2
_C4: a_rather_long_name + below >= -6.5
Bounds
 a_rather_long_name <= 3.75
 -inf <= below <= -1
 0 <= count
 -8 <= e2 <= -1
 fixed = 1.5
 loose free
 -2 <= make(1,a) <= 7
Generals
count
make(1,a)
Binaries
on
End
