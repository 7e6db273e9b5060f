Problem:    
Rows:       3
Columns:    6
Non-zeros:  8
Status:     OPTIMAL
Objective:  obj = 21.99999994 (MAXimum)

   No.   Row name        Activity     Lower bound   Upper bound    Marginal
------ ------------    ------------- ------------- ------------- -------------
     1 w                        10.5                        10.5       1.33333 
     2 a_rather_long_row_name
                                  -4            -4                          -1 
     3 e                           1             1             =   3.14694e-08 

   No. Column name       Activity     Lower bound   Upper bound    Marginal
------ ------------    ------------- ------------- ------------- -------------
     1 a                           1             0             1       2.33333 
     2 a_rather_long_column_name
                                   1             0             1       1.66667 
     3 c                         0.5             0             1  -1.00003e-08 
     4 y                 1.77651e-08             0             2     -0.833333 
     5 f                          -4                               -2.6906e-09 
     6 z                         0.5             0                -3.14694e-08 

Karush-Kuhn-Tucker optimality conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 4.93e-10 on row 3
        max.rel.err = 2.46e-10 on row 3
        High quality

KKT.DE: max.abs.err = 0.00e+00 on column 0
        max.rel.err = 0.00e+00 on column 0
        High quality

KKT.DB: max.abs.err = 2.69e-09 on column 5
        max.rel.err = 2.69e-09 on column 5
        Medium quality

End of output
