NAME          noisy-side FREE
ROWS
 N  obj
 L  R0
 L  R1
 E  R2
 E  R3
COLUMNS
    C0        obj       2
    C0        R0        -0.008
    C0        R1        40
    C0        R2        0.04
    C0        R3        1
    MARKER    'MARKER'                 'INTORG'
    C1        obj       -7
    C1        R0        0.009
    C1        R1        70
    C1        R2        0.02
    C1        R3        174
    C2        obj       -6
    C2        R0        -0.006
    C2        R1        20
    C2        R2        -0.02
    C2        R3        -7
    MARKER    'MARKER'                 'INTEND'
    C3        obj       7
    C3        R0        -0.008
    C3        R2        -0.04
    C3        R3        753
RHS
    RHS       obj       365
    RHS       R0        -765695.068
    RHS       R1        -1090
    RHS       R2        -8164557.96
    RHS       R3        153697828723
RANGES
    RANGE     R0        903096.432
BOUNDS
 UP BOUND     C0        1000000000
 LO BOUND     C1        -6
 UP BOUND     C1        -5
 LO BOUND     C2        -55
 UP BOUND     C2        -53
 UP BOUND     C3        1000000000
ENDATA
