NAME          disjunctions-23052195 FREE
OBJSENSE
    MAX
ROWS
 N  obj
 G  R0
 G  R1
 G  R2
 G  R3
 G  R4
 G  R5
 G  R6
 G  R7
 G  R8
 G  R9
 G  R10
 G  R11
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    C0        obj       -1
    C0        R0        1
    C0        R1        1
    C0        R5        1
    C1        obj       6
    C1        R2        1
    C1        R3        1
    C2        obj       6
    C2        R4        1
    C2        R5        1
    C3        obj       9
    C3        R2        1
    C3        R6        -1
    C3        R7        -1
    C3        R8        -1
    C4        R1        -1
    C4        R6        1
    C4        R8        -1
    C4        R9        -1
    C5        obj       4
    C5        R3        -1
    C5        R10       -1
    C5        R11       -1
    C6        obj       -3
    C6        R11       -1
    C7        obj       1
    C7        R0        10000000
    C7        R1        -10000000
    C8        obj       -8
    C8        R2        10000000
    C8        R3        -10000000
    C9        obj       9
    C9        R4        10000000
    C9        R5        -10000000
    C10       obj       9
    C10       R6        10000000
    C10       R7        -10000000
    C11       obj       -2
    C11       R8        10000000
    C11       R9        -10000000
    C12       obj       9
    C12       R10       10000000
    C12       R11       -10000000
    C13       obj       9
    C13       R10       10000000
    C13       R11       -10000000
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       obj       -170
    RHS       R0        -18
    RHS       R1        -10000025
    RHS       R2        -12
    RHS       R3        -9999993
    RHS       R4        -19
    RHS       R5        -10000024
    RHS       R6        13
    RHS       R7        -10000010
    RHS       R8        -29
    RHS       R9        -10000025
    RHS       R10       13
    RHS       R11       -9999958
BOUNDS
 LO BOUND     C0        -10000000
 UP BOUND     C0        10000000
 LO BOUND     C1        -10000000
 UP BOUND     C1        10000000
 LO BOUND     C2        -10000000
 UP BOUND     C2        10000000
 LO BOUND     C3        -10000000
 UP BOUND     C3        10000000
 LO BOUND     C4        -10000000
 UP BOUND     C4        10000000
 LO BOUND     C5        -10000000
 UP BOUND     C5        10000000
 LO BOUND     C6        -10000000
 UP BOUND     C6        10000000
 LO BOUND     C7        0
 UP BOUND     C7        1
 LO BOUND     C8        0
 UP BOUND     C8        1
 LO BOUND     C9        0
 UP BOUND     C9        1
 LO BOUND     C10       0
 UP BOUND     C10       1
 LO BOUND     C11       0
 UP BOUND     C11       1
 FX BOUND     C12       0
 LO BOUND     C13       0
 UP BOUND     C13       1
ENDATA
