package main

func Example() {
	main()
	// Output:
	// week 0: make 55
	// week 1: make 40
	// week 2: make 0
	// week 3: make 55
	// week 4: make 50
	// week 5: make 0
}
