package claims

// disjunctions has wide columns, and binaries that each choose which of two short rows holds.
func (d *draft) disjunctions(integer func() bool) {
	bigM := d.wide()
	var wide, binaries []int
	for range d.size(3, 8) {
		cost := d.oneOf(0, d.nonzero(9), d.nonzero(9))
		wide = append(wide, d.column(column{-bigM, bigM, cost, integer()}, d.integral(-20, 20)))
	}
	for k := range d.size(2, len(wide)) {
		choice := d.binary(d.integral(-9, 9), d.integral(0, 1))
		binaries = append(binaries, choice)
		own := term{d.sign(), wide[k]}
		for value := range 2 {
			terms := []term{own}
			if other := wide[d.IntN(len(wide))]; other != own.col && !d.oneIn(3) {
				terms = append(terms, term{d.sign(), other})
			}
			side := d.activity(terms...) - d.integral(0, 10)
			if d.planted[choice] != float64(value) {
				side += d.integral(0, 20)
			}
			d.implies(choice, float64(value), bigM, side, terms...)
		}
	}
	if d.oneIn(2) {
		d.inequality(4, d.terms(binaries, 7)...)
	}
	for range d.count(0, 2) {
		d.inequality(6, d.terms(d.some(wide, d.count(2, 3)), 3)...)
	}
}

// scheduling puts jobs on one machine, with a binary for the order of each pair.
// It minimises the weighted starts and the makespan.
func (d *draft) scheduling() {
	horizon, integer := d.wide(), d.oneIn(2)
	unit := d.oneOf(1, 1, 1, 1000)
	starts, lengths, now := make([]int, d.size(3, 5)), []float64{}, 0.0
	for k := range starts {
		release := d.integral(0, 20*unit)
		now = max(now, release)
		starts[k] = d.column(column{release, horizon, d.integral(0, 9), integer}, now)
		lengths = append(lengths, d.integral(1, 20*unit))
		now += lengths[k]
	}
	makespan := d.column(column{0, d.oneOf(horizon, infinity), d.integral(0, 5), integer}, now)
	for k, first := range starts {
		d.atLeast(lengths[k], term{1, makespan}, term{-1, first})
		for l := k + 1; l < len(starts); l++ {
			before := d.binary(d.oneOf(0, 0, d.integral(-9, 9)), 1)
			d.implies(before, 1, horizon, lengths[k], term{1, starts[l]}, term{-1, first})
			d.implies(before, 0, horizon, lengths[l], term{1, first}, term{-1, starts[l]})
		}
		if d.oneIn(3) {
			late := d.binary(d.integral(1, 50*unit), 1)
			d.implies(late, 0, horizon, -d.integral(0, now), term{-1, first})
		}
	}
}

// products has narrow integers, their products with binaries, and rows that a binary switches on.
func (d *draft) products() {
	bigM := d.wide()
	var all []int
	for range d.size(2, 5) {
		x, on := d.narrow(12, d.integral(-9, 9), true), d.binary(d.integral(-9, 9), d.integral(0, 1))
		reach := d.oneOf(12, bigM, infinity)
		product := d.column(column{-reach, reach, d.integral(-9, 9), d.oneIn(2)}, d.planted[x]*d.planted[on])
		for _, sign := range []float64{-1, 1} {
			d.implies(on, 0, bigM, 0, term{sign, product})
			d.implies(on, 1, bigM, 0, term{sign, product}, term{-sign, x})
		}
		all = append(all, x, on, product)
	}
	for range d.size(1, 3) {
		d.inequality(5, d.terms(d.some(all, d.count(2, 5)), 5)...)
	}
	for range d.size(0, 3) {
		on, terms := d.binary(-d.integral(1, 20), 0), d.terms(d.some(all, d.count(2, 3)), 5)
		d.implies(on, 1, bigM, d.activity(terms...)+d.integral(-3, 10), terms...)
	}
}

// fixedCharges serves customers from sites, each of which ships nothing unless it is paid for.
func (d *draft) fixedCharges() {
	bigM, integer := d.wide(), d.oneIn(3)
	unit := d.oneOf(1, 1, 1e3, 1e4)
	demands := make([]float64, d.size(2, 4))
	for k := range demands {
		demands[k] = d.integral(1, 20*d.oneOf(1, unit))
	}
	received := make([][]term, len(demands))
	for site := range d.size(2, 4) {
		share := 0.0
		if site == 0 {
			share = 1
		}
		open := d.binary(d.integral(1, 100*unit), share)
		var shipped []term
		for k, demand := range demands {
			flow := d.column(column{0, d.oneOf(bigM, infinity), d.integral(1, 12), integer}, share*demand)
			shipped, received[k] = append(shipped, term{1, flow}), append(received[k], term{1, flow})
		}
		if site > 0 && d.oneIn(2) {
			d.atMost(d.integral(1, 30*unit), shipped...)
		}
		if site > 0 && d.oneIn(3) {
			d.atLeast(0, append(shipped, term{-d.integral(1, 10*unit), open})...)
		}
		d.atMost(0, append(shipped, term{-bigM, open})...)
	}
	for k, demand := range demands {
		d.between(demand, d.oneOf(demand, infinity), received[k]...)
	}
}
