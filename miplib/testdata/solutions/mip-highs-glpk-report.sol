Problem:    small
Rows:       4
Columns:    6 (3 integer, 3 binary)
Non-zeros:  13
Status:     INTEGER OPTIMAL
Objective:  obj = 20.75 (MAXimum)

   No.   Row name        Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 w                        10.5                        10.5 
     2 a_rather_long_row_name
                                  -4            -4               
     3 e                           1             1             = 
     4 obj                     20.75                             

   No. Column name       Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 a            *              1             0             1 
     2 a_rather_long_column_name
                    *              1             0             1 
     3 c            *              0             0             1 
     4 y                         1.5             0             2 
     5 f                        -2.5                             
     6 z                           1             0               

Integer feasibility conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
