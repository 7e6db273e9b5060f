package claims

// family is one kind of model. Each is bounded, and small enough for branch and cut to finish.
type family struct {
	name  string
	build func(*draft)
}

// connected lists the families that can be a component of a larger model.
var connected = []family{
	{"disjunctions", func(d *draft) { d.disjunctions(func() bool { return true }) }},
	{"mixed-disjunctions", func(d *draft) { d.disjunctions(func() bool { return d.oneIn(3) }) }},
	{"scheduling", (*draft).scheduling},
	{"products", (*draft).products},
	{"fixed-charges", (*draft).fixedCharges},
	{"nearly-parallel", (*draft).nearlyParallel},
	{"knapsacks", (*draft).knapsacks},
	{"equations", (*draft).equations},
	{"balances", (*draft).balances},
}

var families = append([]family{
	{"extreme-costs", (*draft).extremeCosts},
	{"large-objectives", (*draft).largeObjectives},
	{"components", (*draft).components},
	{"linear", (*draft).linear},
	{"choices", (*draft).choices},
	{"gates", (*draft).gates},
	{"inventories", (*draft).inventories},
	{"networks", (*draft).networks},
	{"clauses", (*draft).clauses},
	{"lattices", (*draft).lattices},
	{"partitions", (*draft).partitions},
	{"rings", (*draft).rings},
	{"pins", (*draft).pins},
}, connected...)

// Families returns the names of the families.
func Families() []string {
	names := make([]string, len(families))
	for k, f := range families {
		names[k] = f.name
	}
	return names
}

// components sets small models of other families side by side.
func (d *draft) components() {
	d.small = true
	for range d.count(2, 3) {
		connected[d.IntN(len(connected))].build(d)
	}
}
