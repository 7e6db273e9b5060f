\ A fault in probing. To see it: whittle audit fault-probing.lp --only probing
\ products-501937
Minimize
 obj: + 0 C1 + C2
Subject To
 R2: + 1000000000 C1 + C2 >= 0
 R3: - 10000000 C1 + 0.01 C2 >= -10000000.1
Bounds
 0 <= C1 <= 1
 -inf <= C2 <= 1
Generals
 C1
 C2
End
