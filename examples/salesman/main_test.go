package main

func Example() {
	main()
	// Output:
	// optimal: 326.6 km by [0 1 15 6 8 7 9 11 10 14 13 12 5 4 3 2]
}
