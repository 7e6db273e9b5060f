\ A fault in probing. To see it: whittle audit fault-probing-2.lp --only probing
\ products-513741
Minimize
 obj: + 0 C13 - C14
Subject To
 R16: + C13 - C14 >= 0
 R17: - 1000000 C13 - 0.01 C14 >= -1000000.0099999999
Bounds
 0 <= C13 <= 1
 0 <= C14 <= 1
Generals
 C13
 C14
End
