package claims

// choices has sets of binaries of which at most one, or just one, is true. They choose
// limits for wide columns, row by row, and values from tables with large entries.
func (d *draft) choices() {
	bigM, unit := d.wide(), d.oneOf(1, 1, 1e3, 1e5)
	var wide []int
	for range d.size(2, 3) {
		wide = append(wide, d.column(column{d.oneOf(0, -bigM), bigM, d.integral(-9, 9), d.oneIn(2)}, d.integral(0, 20*unit)))
	}
	var tables []term
	for range d.size(1, 3) {
		options := d.options()
		shared := d.terms(d.some(wide, d.count(1, 2)), d.oneOf(1, 3))
		for _, on := range options {
			side := d.activity(shared...) - d.integral(0, 9*unit) + (1-d.planted[on])*d.integral(0, 20*unit)
			d.implies(on, d.oneOf(1, 1, 1, d.planted[on]), d.oneOf(bigM, 100*unit), side, shared...)
		}
		if d.oneIn(3) {
			d.inequality(9*unit, shared...)
		}
		tables = append(tables, d.terms(options, 99*unit)...)
	}
	value := d.column(column{-bigM, d.oneOf(bigM, d.activity(tables...)+d.integral(0, 50*unit)), d.integral(-3, 3), d.oneIn(2)}, d.activity(tables...))
	d.equal(0, append(tables, term{-1, value})...)
	d.inequality(30*unit, d.terms(append(d.some(wide, 1), value), 3)...)
}

// options adds the binaries of a packing or partitioning row.
func (d *draft) options() []int {
	options, chosen := make([]int, d.count(2, 4)), d.IntN(2)
	var sum []term
	for k := range options {
		options[k] = d.binary(d.integral(-20, 20), 0)
		sum = append(sum, term{1, options[k]})
	}
	d.planted[options[chosen]] = 1
	d.between(d.oneOf(1, -infinity), 1, sum...)
	return options
}

// partitions has long rows of which just one binary, or at most one, is true, and a wide column that some of them load.
func (d *draft) partitions() {
	rows, places := make([][]term, d.size(5, 8)), []int{0, 1, 2, 3, 4, 5, 6, 7}
	for i := range rows {
		rows[i] = []term{{1, d.binary(d.integral(40, 60), 1)}}
	}
	var sets []int
	for range d.size(8, 16) {
		set := d.binary(d.integral(10, 30), 0)
		for _, i := range d.some(places[:len(rows)], d.count(2, 4)) {
			rows[i] = append(rows[i], term{1, set})
		}
		sets = append(sets, set)
	}
	for _, terms := range rows {
		d.between(d.oneOf(1, 1, 1, -infinity), 1, terms...)
	}
	reach := d.wide()
	load := d.column(column{-reach, reach, d.oneOf(0, 1), d.oneIn(2)}, 0)
	d.atMost(0, append(d.terms(d.some(sets, 5), d.oneOf(3, 1e5)), term{-1, load})...)
}

// gates has conjunctions and parities of binaries, their products with wide columns, and precedences of binaries and of wide integers.
func (d *draft) gates() {
	var binaries []int
	for range d.size(3, 5) {
		binaries = append(binaries, d.binary(d.integral(-9, 9), d.integral(0, 1)))
	}
	for range d.size(1, 4) {
		in := d.some(binaries, 2)
		out := d.binary(d.oneOf(0, 0, d.nonzero(9)), d.planted[in[0]]*d.planted[in[1]])
		d.atMost(0, term{1, out}, term{-1, in[0]})
		d.atMost(0, term{1, out}, term{-1, in[1]})
		d.atLeast(-1, term{1, out}, term{-1, in[0]}, term{-1, in[1]})
		binaries = append(binaries, out)
	}
	bigM, integer := d.wide(), !d.oneIn(3)
	var wide []int
	for range d.size(2, 4) {
		wide = append(wide, d.column(column{0, bigM, d.oneOf(0, d.nonzero(9)), integer}, d.integral(0, d.oneOf(20, bigM))))
	}
	for range d.size(1, 2) {
		x, on := d.some(wide, 1)[0], d.some(binaries, 1)[0]
		product := d.column(column{0, d.oneOf(bigM, infinity), d.oneOf(0, d.nonzero(9)), d.oneIn(3)}, d.planted[x]*d.planted[on])
		d.atMost(0, term{1, product}, term{-1, x})
		d.implies(on, 0, bigM, 0, term{-1, product})
		d.implies(on, 1, bigM-d.oneOf(0, 0, 0, 1), 0, term{1, product}, term{-1, x})
	}
	for _, cols := range [][]int{binaries, wide} {
		for range d.count(0, 5) {
			pair := d.some(cols, 2)
			terms := []term{{1, pair[0]}, {d.oneOf(-1, -1, 1), pair[1]}}
			d.atMost(d.activity(terms...)+d.oneOf(0, 0, 1), terms...)
		}
	}
	for range int(d.oneOf(0, 0, 3)) {
		half := d.column(column{-bigM, bigM, 0, true}, d.integral(-9, 9))
		terms := append(d.terms(d.some(binaries, 4), d.oneOf(3, 1e6)), term{2, half})
		d.equal(d.activity(terms...), terms...)
	}
	d.inequality(4, d.terms(d.some(binaries, 4), 5)...)
}

// inventories sizes the lots of a few periods. Stock may shrink or earn money, and a big M ties each lot to its set-up.
func (d *draft) inventories() {
	bigM, unit := d.wide(), d.oneOf(1, 1, 1e3, 1e4)
	var load []term
	for range d.size(1, 2) {
		var carried []term
		for range d.size(2, 4) {
			demand := d.integral(0, 20*unit)
			lot := d.column(column{0, infinity, d.oneOf(0, 1, d.integral(-1, 5)), d.oneIn(8)}, demand)
			stock := d.column(column{0, d.oneOf(bigM, bigM, 9*unit), d.oneOf(1, 2, d.integral(-1, 5)), false}, 0)
			setUp := d.binary(d.integral(1, 50*unit), 1)
			d.equal(demand, append(carried, term{1, lot}, term{-1, stock})...)
			d.implies(setUp, 0, bigM, 0, term{-1, lot})
			if d.oneIn(6) {
				d.implies(setUp, 1, 30*unit, d.integral(0, demand), term{1, lot})
			}
			carried, load = []term{{d.oneOf(1, 1, 1, 0.5, 2), stock}}, append(load, term{d.integral(1, 3), lot})
		}
	}
	d.inequality(40*unit, load...)
}
