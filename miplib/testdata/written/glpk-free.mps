* Problem:    unnamed
* Class:      MIP
* Rows:       4
* Columns:    10 (3 integer, 1 binary)
* Non-zeros:  11
* Format:     Free MPS
*
NAME unnamed
ROWS
 N R0000000
 L capacity
 L switch
 E balance
 G floor
COLUMNS
 M0000001 'MARKER' 'INTORG'
 make(1,a) R0000000 -3 capacity 2
 make(1,a) switch 1
 M0000002 'MARKER' 'INTEND'
 a_rather_long_name R0000000 -2.5 capacity 1
 a_rather_long_name floor 1
 loose R0000000 1.0000000E-3 balance 1
 inflow R0000000 -1 capacity 1.5
 inflow balance 1
 M0000003 'MARKER' 'INTORG'
 on R0000000 4 switch -1000
 M0000004 'MARKER' 'INTEND'
 e2 R0000000 -1 balance -1
 fixed R0000000 7
 below R0000000 1 floor 1
 unused capacity 0 $ empty column
 M0000005 'MARKER' 'INTORG'
 count R0000000 -1 capacity 1
 M0000006 'MARKER' 'INTEND'
RHS
 RHS1 capacity 20.25 balance -2
 RHS1 floor -6.5
BOUNDS
 LO BND1 make(1,a) -2
 UP BND1 make(1,a) 7
 UP BND1 a_rather_long_name 3.75
 FR BND1 loose
 UP BND1 on 1
 LO BND1 e2 -8
 UP BND1 e2 -1
 FX BND1 fixed 1.5
 MI BND1 below
 UP BND1 below -1
 PL BND1 count
ENDATA
