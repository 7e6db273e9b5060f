Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0            1            1               Integer     a
        1                   0            1            1               Integer     a_rather_long_column_name
        2                   0            1            0               Integer     c
        3                   0            2          1.5               Continuous  y
        4                -inf          inf         -2.5               Continuous  f
        5                   0          inf            1               Continuous  z
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                -inf         10.5         10.5               w
        1                  -4          inf           -4               a_rather_long_row_name
        2                   1            1            1               e

Model status: Optimal

Objective value: 20.75
