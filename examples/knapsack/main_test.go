package main

func Example() {
	main()
	// Output:
	// optimal 51 [0 1 1 1 0]
}
