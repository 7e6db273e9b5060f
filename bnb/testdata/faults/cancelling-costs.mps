NAME          large-objectives-23199331 FREE
ROWS
 N  obj
 E  R0
 G  R1
 L  R2
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    C0        obj       -35074.231700000004
    C0        R0        9
    C0        R1        60
    C0        R2        -36
    C1        obj       -35074.231660000005
    C1        R0        4
    C1        R1        -20
    C1        R2        7
    C2        obj       1e-05
    C2        R0        -5
    C3        obj       -3.0000000000000004e-05
    C3        R0        -9
    C3        R1        51
    C3        R2        -60
    C4        obj       -105222.69496000001
    C4        R0        -7
    C4        R1        6
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       R0        -4
    RHS       R1        12
    RHS       R2        -5
BOUNDS
 LO BOUND     C0        0
 UP BOUND     C0        1
 LO BOUND     C1        -1
 UP BOUND     C1        0
 LO BOUND     C2        -1
 UP BOUND     C2        0
 LO BOUND     C3        0
 UP BOUND     C3        1
 LO BOUND     C4        0
 UP BOUND     C4        1
ENDATA
