Model status
Optimal

# Primal solution values
Feasible
Objective 20.75
# Columns -5
a 1 0
a_rather_long_column_name 1 1
y 1.5 3
f -2.5 4
z 1 5
