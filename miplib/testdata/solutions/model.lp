Maximize
 obj: 9 a + 7 a_rather_long_column_name + 4 c + 1.5 y - f + 0 z
Subject To
 w: 5 a + 4 a_rather_long_column_name + 3 c + y <= 10.5
 a_rather_long_row_name: f - y >= -4
 e: z + c = 1
Bounds
 y <= 2
 f free
Binaries
 a a_rather_long_column_name c
End
