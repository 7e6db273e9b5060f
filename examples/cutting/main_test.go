package main

func Example() {
	main()
	// Output:
	// 453 bars, and no plan needs fewer than 452.25
}
