\ A brewery plans eight weeks of five beers in one brewhouse
\ (capacitated lot sizing with setup times).
\
\   brew_B_W    hectolitres of beer B brewed in week W
\   setup_B_W   1 if the brewhouse is cleaned and set up for B in week W
\   stock_B_W   hectolitres of B in the cellar at the end of week W
\   shifts_W    extra shifts of 8 hours in week W
\
\ Long runs save setups but fill the cellar, and hours are short. The model is
\ written as a planner would write it, with loose big-M rows and with fixed
\ opening stocks, so presolve has work to do before the search starts.

Minimize
 cost:
  + 600 setup_lager_1 + 600 setup_lager_2 + 600 setup_lager_3 + 600 setup_lager_4
  + 600 setup_lager_5 + 600 setup_lager_6 + 600 setup_lager_7 + 600 setup_lager_8
  + 3 stock_lager_1 + 3 stock_lager_2 + 3 stock_lager_3 + 3 stock_lager_4
  + 3 stock_lager_5 + 3 stock_lager_6 + 3 stock_lager_7 + 3 stock_lager_8
  + 750 setup_pils_1 + 750 setup_pils_2 + 750 setup_pils_3 + 750 setup_pils_4
  + 750 setup_pils_5 + 750 setup_pils_6 + 750 setup_pils_7 + 750 setup_pils_8
  + 4 stock_pils_1 + 4 stock_pils_2 + 4 stock_pils_3 + 4 stock_pils_4
  + 4 stock_pils_5 + 4 stock_pils_6 + 4 stock_pils_7 + 4 stock_pils_8
  + 550 setup_wheat_1 + 550 setup_wheat_2 + 550 setup_wheat_3 + 550 setup_wheat_4
  + 550 setup_wheat_5 + 550 setup_wheat_6 + 550 setup_wheat_7 + 550 setup_wheat_8
  + 3 stock_wheat_1 + 3 stock_wheat_2 + 3 stock_wheat_3 + 3 stock_wheat_4
  + 3 stock_wheat_5 + 3 stock_wheat_6 + 3 stock_wheat_7 + 3 stock_wheat_8
  + 800 setup_amber_1 + 800 setup_amber_2 + 800 setup_amber_3 + 800 setup_amber_4
  + 800 setup_amber_5 + 800 setup_amber_6 + 800 setup_amber_7 + 800 setup_amber_8
  + 5 stock_amber_1 + 5 stock_amber_2 + 5 stock_amber_3 + 5 stock_amber_4
  + 5 stock_amber_5 + 5 stock_amber_6 + 5 stock_amber_7 + 5 stock_amber_8
  + 950 setup_stout_1 + 950 setup_stout_2 + 950 setup_stout_3 + 950 setup_stout_4
  + 950 setup_stout_5 + 950 setup_stout_6 + 950 setup_stout_7 + 950 setup_stout_8
  + 6 stock_stout_1 + 6 stock_stout_2 + 6 stock_stout_3 + 6 stock_stout_4
  + 6 stock_stout_5 + 6 stock_stout_6 + 6 stock_stout_7 + 6 stock_stout_8
  + 420 shifts_1 + 420 shifts_2 + 420 shifts_3 + 420 shifts_4
  + 420 shifts_5 + 420 shifts_6 + 420 shifts_7 + 420 shifts_8

Subject To
 \ Each week's orders are met from the cellar or from that week's brew.
 orders_lager_1: stock_lager_0 + brew_lager_1 - stock_lager_1 = 55
 orders_lager_2: stock_lager_1 + brew_lager_2 - stock_lager_2 = 60
 orders_lager_3: stock_lager_2 + brew_lager_3 - stock_lager_3 = 45
 orders_lager_4: stock_lager_3 + brew_lager_4 - stock_lager_4 = 70
 orders_lager_5: stock_lager_4 + brew_lager_5 - stock_lager_5 = 65
 orders_lager_6: stock_lager_5 + brew_lager_6 - stock_lager_6 = 80
 orders_lager_7: stock_lager_6 + brew_lager_7 - stock_lager_7 = 50
 orders_lager_8: stock_lager_7 + brew_lager_8 - stock_lager_8 = 75
 orders_pils_1: stock_pils_0 + brew_pils_1 - stock_pils_1 = 30
 orders_pils_2: stock_pils_1 + brew_pils_2 - stock_pils_2 = 0
 orders_pils_3: stock_pils_2 + brew_pils_3 - stock_pils_3 = 45
 orders_pils_4: stock_pils_3 + brew_pils_4 - stock_pils_4 = 35
 orders_pils_5: stock_pils_4 + brew_pils_5 - stock_pils_5 = 40
 orders_pils_6: stock_pils_5 + brew_pils_6 - stock_pils_6 = 0
 orders_pils_7: stock_pils_6 + brew_pils_7 - stock_pils_7 = 55
 orders_pils_8: stock_pils_7 + brew_pils_8 - stock_pils_8 = 35
 orders_wheat_1: stock_wheat_0 + brew_wheat_1 - stock_wheat_1 = 20
 orders_wheat_2: stock_wheat_1 + brew_wheat_2 - stock_wheat_2 = 35
 orders_wheat_3: stock_wheat_2 + brew_wheat_3 - stock_wheat_3 = 25
 orders_wheat_4: stock_wheat_3 + brew_wheat_4 - stock_wheat_4 = 0
 orders_wheat_5: stock_wheat_4 + brew_wheat_5 - stock_wheat_5 = 45
 orders_wheat_6: stock_wheat_5 + brew_wheat_6 - stock_wheat_6 = 40
 orders_wheat_7: stock_wheat_6 + brew_wheat_7 - stock_wheat_7 = 30
 orders_wheat_8: stock_wheat_7 + brew_wheat_8 - stock_wheat_8 = 50
 orders_amber_1: stock_amber_0 + brew_amber_1 - stock_amber_1 = 0
 orders_amber_2: stock_amber_1 + brew_amber_2 - stock_amber_2 = 25
 orders_amber_3: stock_amber_2 + brew_amber_3 - stock_amber_3 = 30
 orders_amber_4: stock_amber_3 + brew_amber_4 - stock_amber_4 = 20
 orders_amber_5: stock_amber_4 + brew_amber_5 - stock_amber_5 = 0
 orders_amber_6: stock_amber_5 + brew_amber_6 - stock_amber_6 = 35
 orders_amber_7: stock_amber_6 + brew_amber_7 - stock_amber_7 = 25
 orders_amber_8: stock_amber_7 + brew_amber_8 - stock_amber_8 = 20
 orders_stout_1: stock_stout_0 + brew_stout_1 - stock_stout_1 = 15
 orders_stout_2: stock_stout_1 + brew_stout_2 - stock_stout_2 = 20
 orders_stout_3: stock_stout_2 + brew_stout_3 - stock_stout_3 = 0
 orders_stout_4: stock_stout_3 + brew_stout_4 - stock_stout_4 = 30
 orders_stout_5: stock_stout_4 + brew_stout_5 - stock_stout_5 = 25
 orders_stout_6: stock_stout_5 + brew_stout_6 - stock_stout_6 = 15
 orders_stout_7: stock_stout_6 + brew_stout_7 - stock_stout_7 = 0
 orders_stout_8: stock_stout_7 + brew_stout_8 - stock_stout_8 = 30

 \ No brewing without a setup.
 ready_lager_1: brew_lager_1 - 10000 setup_lager_1 <= 0
 ready_lager_2: brew_lager_2 - 10000 setup_lager_2 <= 0
 ready_lager_3: brew_lager_3 - 10000 setup_lager_3 <= 0
 ready_lager_4: brew_lager_4 - 10000 setup_lager_4 <= 0
 ready_lager_5: brew_lager_5 - 10000 setup_lager_5 <= 0
 ready_lager_6: brew_lager_6 - 10000 setup_lager_6 <= 0
 ready_lager_7: brew_lager_7 - 10000 setup_lager_7 <= 0
 ready_lager_8: brew_lager_8 - 10000 setup_lager_8 <= 0
 ready_pils_1: brew_pils_1 - 10000 setup_pils_1 <= 0
 ready_pils_2: brew_pils_2 - 10000 setup_pils_2 <= 0
 ready_pils_3: brew_pils_3 - 10000 setup_pils_3 <= 0
 ready_pils_4: brew_pils_4 - 10000 setup_pils_4 <= 0
 ready_pils_5: brew_pils_5 - 10000 setup_pils_5 <= 0
 ready_pils_6: brew_pils_6 - 10000 setup_pils_6 <= 0
 ready_pils_7: brew_pils_7 - 10000 setup_pils_7 <= 0
 ready_pils_8: brew_pils_8 - 10000 setup_pils_8 <= 0
 ready_wheat_1: brew_wheat_1 - 10000 setup_wheat_1 <= 0
 ready_wheat_2: brew_wheat_2 - 10000 setup_wheat_2 <= 0
 ready_wheat_3: brew_wheat_3 - 10000 setup_wheat_3 <= 0
 ready_wheat_4: brew_wheat_4 - 10000 setup_wheat_4 <= 0
 ready_wheat_5: brew_wheat_5 - 10000 setup_wheat_5 <= 0
 ready_wheat_6: brew_wheat_6 - 10000 setup_wheat_6 <= 0
 ready_wheat_7: brew_wheat_7 - 10000 setup_wheat_7 <= 0
 ready_wheat_8: brew_wheat_8 - 10000 setup_wheat_8 <= 0
 ready_amber_1: brew_amber_1 - 10000 setup_amber_1 <= 0
 ready_amber_2: brew_amber_2 - 10000 setup_amber_2 <= 0
 ready_amber_3: brew_amber_3 - 10000 setup_amber_3 <= 0
 ready_amber_4: brew_amber_4 - 10000 setup_amber_4 <= 0
 ready_amber_5: brew_amber_5 - 10000 setup_amber_5 <= 0
 ready_amber_6: brew_amber_6 - 10000 setup_amber_6 <= 0
 ready_amber_7: brew_amber_7 - 10000 setup_amber_7 <= 0
 ready_amber_8: brew_amber_8 - 10000 setup_amber_8 <= 0
 ready_stout_1: brew_stout_1 - 10000 setup_stout_1 <= 0
 ready_stout_2: brew_stout_2 - 10000 setup_stout_2 <= 0
 ready_stout_3: brew_stout_3 - 10000 setup_stout_3 <= 0
 ready_stout_4: brew_stout_4 - 10000 setup_stout_4 <= 0
 ready_stout_5: brew_stout_5 - 10000 setup_stout_5 <= 0
 ready_stout_6: brew_stout_6 - 10000 setup_stout_6 <= 0
 ready_stout_7: brew_stout_7 - 10000 setup_stout_7 <= 0
 ready_stout_8: brew_stout_8 - 10000 setup_stout_8 <= 0

 \ Brewhouse hours. Weeks 4 and 7 lose some to maintenance and a holiday.
 hours_1:
  + 0.2 brew_lager_1 + 0.25 brew_pils_1 + 0.2 brew_wheat_1 + 0.3 brew_amber_1 + 0.35 brew_stout_1
  + 8 setup_lager_1 + 10 setup_pils_1 + 7 setup_wheat_1 + 12 setup_amber_1 + 14 setup_stout_1
  - 8 shifts_1 <= 70
 hours_2:
  + 0.2 brew_lager_2 + 0.25 brew_pils_2 + 0.2 brew_wheat_2 + 0.3 brew_amber_2 + 0.35 brew_stout_2
  + 8 setup_lager_2 + 10 setup_pils_2 + 7 setup_wheat_2 + 12 setup_amber_2 + 14 setup_stout_2
  - 8 shifts_2 <= 70
 hours_3:
  + 0.2 brew_lager_3 + 0.25 brew_pils_3 + 0.2 brew_wheat_3 + 0.3 brew_amber_3 + 0.35 brew_stout_3
  + 8 setup_lager_3 + 10 setup_pils_3 + 7 setup_wheat_3 + 12 setup_amber_3 + 14 setup_stout_3
  - 8 shifts_3 <= 70
 hours_4:
  + 0.2 brew_lager_4 + 0.25 brew_pils_4 + 0.2 brew_wheat_4 + 0.3 brew_amber_4 + 0.35 brew_stout_4
  + 8 setup_lager_4 + 10 setup_pils_4 + 7 setup_wheat_4 + 12 setup_amber_4 + 14 setup_stout_4
  - 8 shifts_4 <= 48
 hours_5:
  + 0.2 brew_lager_5 + 0.25 brew_pils_5 + 0.2 brew_wheat_5 + 0.3 brew_amber_5 + 0.35 brew_stout_5
  + 8 setup_lager_5 + 10 setup_pils_5 + 7 setup_wheat_5 + 12 setup_amber_5 + 14 setup_stout_5
  - 8 shifts_5 <= 70
 hours_6:
  + 0.2 brew_lager_6 + 0.25 brew_pils_6 + 0.2 brew_wheat_6 + 0.3 brew_amber_6 + 0.35 brew_stout_6
  + 8 setup_lager_6 + 10 setup_pils_6 + 7 setup_wheat_6 + 12 setup_amber_6 + 14 setup_stout_6
  - 8 shifts_6 <= 70
 hours_7:
  + 0.2 brew_lager_7 + 0.25 brew_pils_7 + 0.2 brew_wheat_7 + 0.3 brew_amber_7 + 0.35 brew_stout_7
  + 8 setup_lager_7 + 10 setup_pils_7 + 7 setup_wheat_7 + 12 setup_amber_7 + 14 setup_stout_7
  - 8 shifts_7 <= 56
 hours_8:
  + 0.2 brew_lager_8 + 0.25 brew_pils_8 + 0.2 brew_wheat_8 + 0.3 brew_amber_8 + 0.35 brew_stout_8
  + 8 setup_lager_8 + 10 setup_pils_8 + 7 setup_wheat_8 + 12 setup_amber_8 + 14 setup_stout_8
  - 8 shifts_8 <= 70

 \ The cellar holds 220 hectolitres.
 cellar_1: stock_lager_1 + stock_pils_1 + stock_wheat_1 + stock_amber_1 + stock_stout_1 <= 220
 cellar_2: stock_lager_2 + stock_pils_2 + stock_wheat_2 + stock_amber_2 + stock_stout_2 <= 220
 cellar_3: stock_lager_3 + stock_pils_3 + stock_wheat_3 + stock_amber_3 + stock_stout_3 <= 220
 cellar_4: stock_lager_4 + stock_pils_4 + stock_wheat_4 + stock_amber_4 + stock_stout_4 <= 220
 cellar_5: stock_lager_5 + stock_pils_5 + stock_wheat_5 + stock_amber_5 + stock_stout_5 <= 220
 cellar_6: stock_lager_6 + stock_pils_6 + stock_wheat_6 + stock_amber_6 + stock_stout_6 <= 220
 cellar_7: stock_lager_7 + stock_pils_7 + stock_wheat_7 + stock_amber_7 + stock_stout_7 <= 220
 cellar_8: stock_lager_8 + stock_pils_8 + stock_wheat_8 + stock_amber_8 + stock_stout_8 <= 220

Bounds
 stock_lager_0 = 60
 stock_pils_0 = 35
 stock_wheat_0 = 20
 stock_amber_0 = 10
 stock_stout_0 = 15
 shifts_1 <= 2
 shifts_2 <= 2
 shifts_3 <= 2
 shifts_4 <= 2
 shifts_5 <= 2
 shifts_6 <= 2
 shifts_7 <= 2
 shifts_8 <= 2

Generals
 shifts_1 shifts_2 shifts_3 shifts_4 shifts_5 shifts_6 shifts_7 shifts_8

Binaries
 setup_lager_1 setup_lager_2 setup_lager_3 setup_lager_4
 setup_lager_5 setup_lager_6 setup_lager_7 setup_lager_8
 setup_pils_1 setup_pils_2 setup_pils_3 setup_pils_4
 setup_pils_5 setup_pils_6 setup_pils_7 setup_pils_8
 setup_wheat_1 setup_wheat_2 setup_wheat_3 setup_wheat_4
 setup_wheat_5 setup_wheat_6 setup_wheat_7 setup_wheat_8
 setup_amber_1 setup_amber_2 setup_amber_3 setup_amber_4
 setup_amber_5 setup_amber_6 setup_amber_7 setup_amber_8
 setup_stout_1 setup_stout_2 setup_stout_3 setup_stout_4
 setup_stout_5 setup_stout_6 setup_stout_7 setup_stout_8

End
