Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0     LB            0          inf            0  2.96251e-07  Integer     x
        1     BS            0          inf            5            0  Continuous  y
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     LB            5          inf            5            1  a
        1     BS         -inf            3            5           -0  b

Model status: Infeasible

Objective value: 5
