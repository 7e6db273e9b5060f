NAME          clauses-23149757 FREE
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
 G  R12
 G  R13
 G  R14
 G  R15
 G  R16
 G  R17
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    C0        obj       5866.518
    C0        R0        -6105176
    C0        R1        -3456541
    C0        R3        1
    C0        R4        1
    C0        R6        3
    C0        R7        -4329136
    C0        R11       1
    C0        R17       -1246661
    C1        obj       0.001
    C1        R2        -1
    C1        R3        -1
    C1        R4        -1
    C1        R10       -4069317
    C1        R13       1
    C1        R15       1
    C2        obj       8500.124
    C2        R5        -1
    C2        R7        -2983450
    C2        R11       1
    C2        R12       -4
    C2        R14       1
    C2        R17       -7513179
    C3        obj       0.001
    C3        R0        1090281
    C3        R5        1
    C3        R9        1
    C3        R10       -8465859
    C3        R13       -1
    C4        obj       0.001
    C4        R0        -7276003
    C4        R3        -1
    C4        R4        1
    C4        R5        -1
    C4        R6        1
    C4        R7        5381022
    C4        R8        -1
    C4        R11       1
    C4        R12       -2
    C4        R15       1
    C5        obj       -0.009000000000000001
    C5        R1        2037310
    C5        R9        1
    C5        R12       -3
    C5        R13       1
    C5        R15       -1
    C5        R17       2618882
    C6        obj       0.003
    C6        R2        1
    C6        R6        3
    C6        R8        1
    C6        R9        1
    C6        R11       -1
    C6        R13       1
    C6        R15       1
    C6        R16       1
    C6        R17       -6137870
    C7        obj       5866.518
    C7        R0        -6105176
    C7        R1        -3456541
    C7        R3        1
    C7        R4        1
    C7        R6        3
    C7        R7        -4329136
    C7        R11       1
    C7        R17       -1246661
    C8        obj       8282.282000000001
    C8        R2        -1
    C8        R3        -1
    C8        R4        1
    C8        R5        1
    C8        R8        1
    C8        R9        1
    C8        R10       -3461964
    C8        R12       1
    C8        R14       -1
    C8        R16       1
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       obj       4711727565.398
    RHS       R0        -711877467
    RHS       R1        -3456541
    RHS       R2        -9606210
    RHS       R3        -9606306
    RHS       R4        9545307
    RHS       R5        18299225
    RHS       R6        100
    RHS       R7        2.6026977851398e+13
    RHS       R8        9575612
    RHS       R9        9575709
    RHS       R10       -3.327487746294e+13
    RHS       R11       -8723514
    RHS       R12       44469964
    RHS       R13       30500
    RHS       R14       -18299322
    RHS       R15       30596
    RHS       R16       9575710
    RHS       R17       6.5542057235887e+13
BOUNDS
 LO BOUND     C0        0
 UP BOUND     C0        1
 LO BOUND     C1        0
 UP BOUND     C1        39347
 LO BOUND     C2        -8775989
 UP BOUND     C2        -8707996
 LO BOUND     C3        0
 UP BOUND     C3        1
 LO BOUND     C4        96
 UP BOUND     C4        97
 LO BOUND     C5        0
 UP BOUND     C5        1
 LO BOUND     C6        0
 UP BOUND     C6        1
 FX BOUND     C7        0
 LO BOUND     C8        9575709
 UP BOUND     C8        9575710
ENDATA
