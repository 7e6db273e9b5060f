Problem:    small
Rows:       4
Columns:    6 (3 integer, 3 binary)
Non-zeros:  13
Status:     INTEGER OPTIMAL
Objective:  obj = 22 (MAXimum)

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 w            NU          10.5                        10.5       1.33333 
     2 a_rather_long_row_name
                    NL            -4            -4                          -1 
     3 e            NS             1             1             =         < eps
     4 obj                        22                             

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 a            NU             1             0             1       2.33333 
     2 a_rather_long_column_name
                    NU             1             0             1       1.66667 
     3 c            B            0.5             0             1 
     4 y            NL             0             0             2     -0.833333 
     5 f            B             -4                             
     6 z            B            0.5             0               

Integer feasibility conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.DE: max.abs.err = 0.00e+00 on column 0
        max.rel.err = 0.00e+00 on column 0
        High quality

KKT.DB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
