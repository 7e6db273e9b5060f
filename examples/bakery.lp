\ A bakery plans three days. It may bake ahead, but firing the oven costs 90 a day
\ and keeping a tray overnight costs 2.
Minimize
 cost: 90 fire1 + 90 fire2 + 90 fire3 + 2 keep1 + 2 keep2
Subject To
 orders1: bake1 - keep1 = 20
 orders2: keep1 + bake2 - keep2 = 30
 orders3: keep2 + bake3 = 40
 oven1: bake1 - 60 fire1 <= 0
 oven2: bake2 - 60 fire2 <= 0
 oven3: bake3 - 60 fire3 <= 0
Binaries
 fire1 fire2 fire3
End
