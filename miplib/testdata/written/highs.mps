NAME        s
ROWS
 N  cost    
 L  capacity
 L  switch  
 E  balance 
 G  floor   
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    make(1,a)  cost      -3
    make(1,a)  capacity  2
    make(1,a)  switch    1
    MARK0001  'MARKER'                 'INTEND'
    a_rather_long_name  cost      -2.5
    a_rather_long_name  capacity  1
    a_rather_long_name  floor     1
    loose     cost      0.001
    loose     balance   1
    inflow    cost      -1
    inflow    capacity  1.5
    inflow    balance   1
    MARK0002  'MARKER'                 'INTORG'
    on        cost      4
    on        switch    -1000
    MARK0003  'MARKER'                 'INTEND'
    e2        cost      -1
    e2        balance   -1
    fixed     cost      7
    below     cost      1
    below     floor     1
    unused    cost      0
    MARK0004  'MARKER'                 'INTORG'
    count     cost      -1
    count     capacity  1
    MARK0005  'MARKER'                 'INTEND'
RHS
    RHS_V     capacity  20.25
    RHS_V     balance   -2
    RHS_V     floor     -6.5
BOUNDS
 LI BOUND     make(1,a)  -2
 UI BOUND     make(1,a)  7
 UP BOUND     a_rather_long_name  3.75
 FR BOUND     loose   
 BV BOUND     on      
 LO BOUND     e2        -8
 UP BOUND     e2        -1
 FX BOUND     fixed     1.5
 MI BOUND     below   
 UP BOUND     below     -1
 LI BOUND     count     0
ENDATA
