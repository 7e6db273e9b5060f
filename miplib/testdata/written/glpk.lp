\* Problem: unnamed *\

Minimize
 cost: - 3 make(1,a) - 2.5 a_rather_long_name + 0.001 loose - inflow
 + 4 on - e2 + 7 fixed + below + 0 unused - count

Subject To
 capacity: + 2 make(1,a) + a_rather_long_name + 1.5 inflow + count
 <= 20.25
 switch: + make(1,a) - 1000 on <= 0
 balance: + loose + inflow - e2 = -2
 floor: + a_rather_long_name + below >= -6.5

Bounds
 -2 <= make(1,a) <= 7
 0 <= a_rather_long_name <= 3.75
 loose free
 0 <= on <= 1
 -8 <= e2 <= -1
 fixed = 1.5
 -Inf <= below <= -1

Generals
 make(1,a)
 on
 count

End
