NAME          swollen-row FREE
ROWS
 N  obj
 L  R0
 E  R1
 L  R2
 E  R3
 E  R4
 E  R5
 G  R6
 G  R7
COLUMNS
    C0        obj       -8
    C0        R1        789
    C0        R3        -913
    C0        R6        0.08
    MARKER    'MARKER'                 'INTORG'
    C1        obj       5
    C1        R2        -7
    C1        R3        -1
    MARKER    'MARKER'                 'INTEND'
    C2        obj       -4
    C2        R0        21
    C2        R5        -0.004
    C2        R6        0.01
    C3        obj       4
    C3        R1        -3
    C3        R7        1152
    MARKER    'MARKER'                 'INTORG'
    C4        obj       -1
    C4        R0        14
    C4        R2        1
    C4        R5        -0.004
    MARKER    'MARKER'                 'INTEND'
    C5        obj       -4
    C5        R4        1
    C5        R6        0.04
    MARKER    'MARKER'                 'INTORG'
    C6        obj       -4
    C6        R2        6
    C6        R5        0.004
    C6        R7        768
    MARKER    'MARKER'                 'INTEND'
    C7        obj       -9
    C7        R1        636
    C7        R3        -1
    C7        R4        -55
    C8        obj       5
    C8        R3        -1
RHS
    RHS       R0        24357088
    RHS       R1        9624299325
    RHS       R2        3
    RHS       R3        -31182798
    RHS       R4        -829202699
    RHS       R5        -4639.432
    RHS       R6        197646.55
    RHS       R7        5880741376
RANGES
    RANGE     R2        16
    RANGE     R7        2235860352
BOUNDS
 LO BOUND     C1        0
 UP BOUND     C1        3
 LO BOUND     C2        -16021816
 LO BOUND     C3        -16021816
 UP BOUND     C3        16021816
 LO BOUND     C4        0
 UP BOUND     C4        3
 FR BOUND     C5
 LO BOUND     C6        0
 UP BOUND     C6        2
 UP BOUND     C7        16021816
 UP BOUND     C8        16021816
ENDATA
