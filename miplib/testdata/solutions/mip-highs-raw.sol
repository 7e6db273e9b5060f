Model status
Optimal

# Primal solution values
Feasible
Objective 20.75
# Columns 6
a 1
a_rather_long_column_name 1
c 0
y 1.5
f -2.5
z 1
# Rows 3
w 10.5
a_rather_long_row_name -4
e 1

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
