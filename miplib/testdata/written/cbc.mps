NAME          unnamed   FREE
ROWS
 N  OBJROW
 L  capacity
 L  switch
 E  balance
 G  floor
COLUMNS
    make(1,a) OBJROW  -3.         capacity 2.          
    make(1,a) switch 1.          
    a_rather_long_name OBJROW  -2.5        capacity 1.          
    a_rather_long_name floor 1.          
    loose OBJROW 0.001        balance 1.          
    inflow OBJROW  -1.         capacity 1.5         
    inflow balance 1.          
    on OBJROW 4.           switch  -1000.     
    e2 OBJROW  -1.         balance  -1.        
    fixed OBJROW 7.          
    below OBJROW 1.           floor 1.          
    count OBJROW  -1.         capacity 1.          
RHS
    RHS capacity 20.25        balance  -2.        
    RHS floor  -6.5       
BOUNDS
 LO BOUND make(1,a)  -2.        
 UI BOUND make(1,a) 7.          
 UP BOUND a_rather_long_name 3.75        
 FR BOUND loose        1e+30
 BV BOUND on 1.          
 LO BOUND e2  -8.        
 UP BOUND e2  -1.        
 FX BOUND fixed 1.5         
 MI BOUND below       -1e+30
 UP BOUND below  -1.        
 UI BOUND count        1e+30
ENDATA
