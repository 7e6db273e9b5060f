Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0     UB            0            1            1      2.33333  Integer     a
        1     UB            0            1            1      1.66667  Integer     a_rather_long_column_name
        2     BS            0            1          0.5           -0  Integer     c
        3     LB            0            2            0    -0.833333  Continuous  y
        4     BS         -inf          inf           -4           -0  Continuous  f
        5     BS            0          inf          0.5           -0  Continuous  z
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     UB         -inf         10.5         10.5      1.33333  w
        1     LB           -4          inf           -4           -1  a_rather_long_row_name
        2     FX            1            1            1            0  e

Model status: Optimal

Objective value: 22
