Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0          inf                            Integer     x
        1                   0          inf                            Continuous  y
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   5          inf                            a
        1                -inf            3                            b

Model status: Infeasible

Objective value: inf
