\ File written by HiGHS .lp file handler
min
 obj: -3 make(1,a) -2.5 a_rather_long_name +0.001 loose -1 inflow +4 on -1 e2 +7 fixed +1 below -1 count 
st
 capacity: +2 make(1,a) +1 a_rather_long_name +1.5 inflow +1 count <= +20.25
 switch: +1 make(1,a) -1000 on <= +0
 balance: +1 loose +1 inflow -1 e2 = -2
 floor: +1 a_rather_long_name +1 below >= -6.5
bounds
 -2 <= make(1,a) <= 7
 a_rather_long_name <= 3.75
 loose free
 on <= 1
 -8 <= e2 <= -1
 fixed = 1.5
 -inf <= below <= -1
bin
 on
gen
 make(1,a)
 count
semi
end
