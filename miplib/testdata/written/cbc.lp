\Problem name: unnamed

Minimize
OBJROW: -3 make(1,a) -2.50000 a_rather_long_name + 0.00100 loose - inflow + 4 on - e2 + 7 fixed + below - count
Subject To
capacity:  2 make(1,a) + a_rather_long_name + 1.50000 inflow + count <= 20.25000
switch:  make(1,a) -1000 on <= 0
balance:  loose + inflow - e2 = -2
floor:  a_rather_long_name + below >= -6.50000
Bounds
 -2 <= make(1,a) <= 7
 0 <= a_rather_long_name <= 3.75000
 loose Free
 0 <= on <= 1
 -8 <= e2 <= -1
 1.50000 <= fixed <= 1.50000
below <= -1
 below Free
Integers
make(1,a) on count 
End
