\ The ray needs a column that its twin replaces but for round-off.
Minimize
 obj: - x0 + 0 x3 + 0 x4
Subject To
 r1: - 5 x0 - x3 - 5 x4 >= -80
 r3: - 3 x0 - 0.6000000000000001 x3 - 3 x4 <= 0
Bounds
 -inf <= x3 <= 1
 -inf <= x4 <= 1
End
