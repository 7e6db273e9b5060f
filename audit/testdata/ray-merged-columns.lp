\ The ray needs two columns that are parallel but for round-off.
Minimize
 obj: - x0 + 0 x2 + 0 x3
Subject To
 r3: + 0.03 x0 + 0.003 x2 + 0.09 x3 >= 0
 r4: + 0.0078125 x0 + 0.00078125 x2 + 0.0234375 x3 <= 0
Bounds
 x2 free
 -inf <= x3 <= 1
End
