\ The ray needs two parallel columns whose costs differ by round-off.
Minimize
 obj: + 3 x0 - 0.30000000000000004 x4 + 0 x5
Subject To
 r0: + 2.4 x0 - 0.24 x4 + 7.199999999999999 x5 >= 0
 r6: + 10 x0 - x4 + 30 x5 <= 0
Bounds
End
