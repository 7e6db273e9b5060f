*SENSE:Minimize
NAME          model
ROWS
 N  OBJ
 L  _C1
 L  _C2
 E  _C3
 G  _C4
COLUMNS
    a_rather_long_name  _C1        1.000000000000e+00
    a_rather_long_name  _C4        1.000000000000e+00
    a_rather_long_name  OBJ       -2.500000000000e+00
    below     _C4        1.000000000000e+00
    below     OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    count     _C1        1.000000000000e+00
    count     OBJ       -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    e2        _C3       -1.000000000000e+00
    e2        OBJ       -1.000000000000e+00
    fixed     OBJ        7.000000000000e+00
    inflow    _C1        1.500000000000e+00
    inflow    _C3        1.000000000000e+00
    inflow    OBJ       -1.000000000000e+00
    loose     _C3        1.000000000000e+00
    loose     OBJ        1.000000000000e-03
    MARK      'MARKER'                 'INTORG'
    make(1,a)  _C1        2.000000000000e+00
    make(1,a)  _C2        1.000000000000e+00
    make(1,a)  OBJ       -3.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    on        _C2       -1.000000000000e+03
    on        OBJ        4.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    unused    OBJ        0.000000000000e+00
RHS
    RHS       _C1        2.025000000000e+01
    RHS       _C2        0.000000000000e+00
    RHS       _C3       -2.000000000000e+00
    RHS       _C4       -6.500000000000e+00
BOUNDS
 UP BND       a_rather_long_name   3.750000000000e+00
 MI BND       below   
 UP BND       below     -1.000000000000e+00
 LO BND       count      0.000000000000e+00
 LO BND       e2        -8.000000000000e+00
 UP BND       e2        -1.000000000000e+00
 FX BND       fixed      1.500000000000e+00
 FR BND       loose   
 LO BND       make(1,a)  -2.000000000000e+00
 UP BND       make(1,a)   7.000000000000e+00
 BV BND       on      
ENDATA
