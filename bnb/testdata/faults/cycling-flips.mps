NAME          nearly-parallel-24244916 FREE
OBJSENSE
    MAX
ROWS
 N  obj
 L  R0
 G  R1
 L  R2
 L  R3
 G  R4
 G  R5
 G  R6
 L  R7
 L  R8
 L  R9
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    C0        obj       -19
    C0        R0        299999
    C0        R1        299999
    C0        R2        9
    C0        R9        256
    C1        R0        -100000
    C1        R1        -100000
    C1        R2        -3
    C2        obj       26
    C2        R3        -50000003
    C2        R4        349999986
    C2        R5        -5
    C2        R9        384
    C3        R3        -10000000
    C3        R4        70000000
    C3        R5        -1
    C4        obj       2
    C4        R6        200000002000
    C4        R7        -199999998
    C4        R8        14
    C4        R9        512
    C5        R6        100000000000
    C5        R7        -100000000
    C5        R8        7
    MARKER    'MARKER'                 'INTEND'
    C6        obj       -1
    C6        R9        384
    MARKER    'MARKER'                 'INTORG'
    C7        obj       -18
    C7        R9        -384
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       R0        -100025
    RHS       R1        -200048
    RHS       R2        -3
    RHS       R3        10000006
    RHS       R4        -70000084
    RHS       R6        -200000067000
    RHS       R7        199999956
    RHS       R9        -4352
RANGES
    RANGE     R2        3
    RANGE     R5        1
    RANGE     R8        14
    RANGE     R9        1536
BOUNDS
 FR BOUND     C0
 FR BOUND     C1
 LO BOUND     C2        -100000000
 UP BOUND     C2        100000000
 LO BOUND     C3        -100000000
 UP BOUND     C3        100000000
 LO BOUND     C4        -10000000
 UP BOUND     C4        10000000
 LO BOUND     C5        -10000000
 UP BOUND     C5        10000000
 UP BOUND     C6        1
 LO BOUND     C7        0
 UP BOUND     C7        4
ENDATA
