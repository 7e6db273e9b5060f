package presolve

// signatureBit spreads keys over the bits of a word.
func signatureBit(key int32) uint64 { return 1 << (uint32(key) * 0x9e3779b1 >> 26) }

// scramble spreads a key over a word, so that the sum over a line's entries is a hash of the line.
func scramble(key uint64) uint64 {
	key *= 0x9e3779b97f4a7c15
	return (key ^ key>>29) * 0xbf58476d1ce4e5b9
}
