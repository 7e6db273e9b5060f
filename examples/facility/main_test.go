package main

func Example() {
	main()
	// Output:
	// optimal: the plan costs 5760, and none costs less than 5760
	// Centre sends 80 t to Ash
	// Centre sends 270 t to Birch
	// Centre sends 100 t to Cedar
	// South sends 150 t to Cedar
	// South sends 160 t to Elm
	// South sends 180 t to Fir
}
