NAME          cancelled-side FREE
OBJSENSE
    MAX
ROWS
 N  obj
 E  R0
 E  R1
 E  R2
 E  R3
 E  R4
 L  R5
 E  R6
 L  R7
 G  R8
 G  R9
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    C0        obj       -1
    C0        R9        -0.001
    C1        obj       -2
    C1        R4        0.26
    C1        R8        -0.003
    C2        obj       -11
    C2        R2        0.001
    C2        R7        -9
    C2        R8        -0.007
    C2        R9        -0.002
    C3        obj       -5
    C3        R1        0.001
    C3        R2        -0.001
    C3        R6        0.005
    MARKER    'MARKER'                 'INTEND'
    C4        obj       -5
    C4        R0        693
    C4        R5        -1
    C4        R6        0.003
    C4        R8        -0.002
    C5        obj       -9
    C5        R0        -292
    C6        obj       5
    C6        R0        -1
    C6        R5        -1
    C6        R7        4
    C6        R8        0.007
    C7        obj       -7
    C7        R1        0.002
    C7        R3        -457
    C7        R6        -0.002
    C7        R7        -3
    C8        obj       -4
    C8        R2        0.001
    C8        R6        0.006
    C9        obj       -1
    C9        R3        1
    C9        R7        -3
    C10       obj       1
    C10       R4        0.06
RHS
    RHS       obj       26
    RHS       R0        -6051662677
    RHS       R1        13909.535
    RHS       R2        -2891.875
    RHS       R3        -3178328532
    RHS       R4        0.06
    RHS       R5        8732575
    RHS       R6        -57458.453
    RHS       R7        -20864330
    RHS       R8        11323.923
    RHS       R9        0.026
RANGES
    RANGE     R7        10
    RANGE     R9        0.006000000000000002
BOUNDS
 LO BOUND     C0        -34
 UP BOUND     C0        -26
 LO BOUND     C1        -2
 UP BOUND     C1        0
 LO BOUND     C2        0
 UP BOUND     C2        1
 LO BOUND     C3        0
 UP BOUND     C3        1
 LO BOUND     C4        -10000000
 UP BOUND     C4        0
 UP BOUND     C5        10000000
 LO BOUND     C6        -10000000
 UP BOUND     C6        10000000
 MI BOUND     C7
 UP BOUND     C7        10000000
 FR BOUND     C8
 MI BOUND     C9
 UP BOUND     C9        0
 LO BOUND     C10       -10000000
ENDATA
