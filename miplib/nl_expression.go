package miplib

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// The codes of the operators that a linear model can use.
const (
	opPlus, opMinus, opTimes, opDivide, opPower = 0, 1, 2, 3, 5
	opNegate, opSum                             = 16, 54
	opAnd, opAtMost, opEqual, opAtLeast         = 21, 23, 24, 28
	opImplies                                   = 72
)

const (
	// maxNLDepth bounds the nesting of an expression, and so the stack and the time to scale its terms.
	maxNLDepth = 10_000
	// Defined variables may expand to freeExpansion terms, and expansionPerItem more for each item of the text.
	freeExpansion, expansionPerItem = 1 << 22, 32
)

var errTooDeep = fmt.Errorf("an expression is nested deeper than the limit of %d", maxNLDepth)

// nlForm is a linear expression.
type nlForm struct {
	terms    []nlTerm
	constant float64
}

// nlExpressions is the state of reading expression trees, which are in prefix order, a node to a line.
type nlExpressions struct {
	// stack gets the terms of each operand after those of the one before.
	stack []nlTerm
	// defined holds the defined variables, whose indices follow the columns'.
	defined map[int32]nlForm
	// expanded counts the terms that defined variables have put on the stack.
	expanded int64
	// treeColumns is one more than the last column in any tree.
	treeColumns int
}

func nonlinear(what string) error {
	return fmt.Errorf("the model is nonlinear: it has %s; state it in linear terms, or use a nonlinear solver", what)
}

func nonlinearOperator(code int) error {
	name, known := map[int]string{
		4: "mod", 11: "min", 12: "max", 13: "floor", 14: "ceil", 15: "abs", 35: "if-then-else", 38: "tan", 39: "sqrt",
		41: "sin", 42: "log10", 43: "log", 44: "exp", 46: "cos", 59: "count", 64: "a piecewise-linear term",
		76: "a power", 77: "a square", 78: "a power",
	}[code]
	if !known {
		name = fmt.Sprint("the operator o", code)
	}
	return nonlinear(name)
}

// readForm reads an expression. The terms are valid until the next one, and may repeat a column.
func (r *nlReader) readForm() (nlForm, error) {
	r.stack = r.stack[:0]
	constant, err := r.readNode(0)
	return nlForm{r.stack, constant}, err
}

// nextNode returns the letter of the next node and what follows it.
func (r *nlReader) nextNode(depth int) (letter byte, rest []byte, err error) {
	text, err := r.needLine()
	switch {
	case err != nil:
		return 0, nil, err
	case depth > maxNLDepth:
		return 0, nil, errTooDeep
	case len(text) == 1:
		return 0, nil, errNoNode
	}
	r.in.items++
	return text[0], skipBlanks(text[1:]), nil
}

var errNoNode = errors.New("expected a node of an expression, such as n0, v1 or o2")

func isNLNumber(letter byte) bool { return letter == 'n' || letter == 's' || letter == 'l' }

// readNode pushes the terms of a subtree and returns its constant.
func (r *nlReader) readNode(depth int) (float64, error) {
	letter, rest, err := r.nextNode(depth)
	switch {
	case err != nil:
		return 0, err
	case isNLNumber(letter):
		return parseCoefficient(rest)
	case letter == 'f':
		return 0, nonlinear("an imported function")
	case letter != 'v' && letter != 'o':
		return 0, errNoNode
	}
	number, err := parseCount(rest)
	switch {
	case err != nil:
		return 0, err
	case letter == 'v':
		r.noteTreeColumn(number)
		return r.pushVariable(nlTerm{int32(number), 1})
	}
	return r.readOperation(number, depth+1)
}

func (r *nlReader) noteTreeColumn(index int) {
	if index < r.columns {
		r.treeColumns = max(r.treeColumns, index+1)
	}
}

// pushVariable pushes a multiple of a column or of a defined variable, and returns its constant.
func (r *nlReader) pushVariable(term nlTerm) (float64, error) {
	if int(term.index) < r.columns {
		r.stack = push(r.stack, term)
		return 0, nil
	}
	form, ok := r.defined[term.index]
	if !ok {
		return 0, fmt.Errorf("variable %d is no column, and no V segment has defined it", term.index)
	}
	if r.expanded += int64(len(form.terms)); r.expanded > freeExpansion+expansionPerItem*r.in.items {
		return 0, errors.New("the defined variables expand to more terms than the limit; make them columns, each with an equation")
	}
	from := len(r.stack)
	r.stack = append(r.stack, form.terms...)
	r.scale(from, term.value)
	return term.value * form.constant, nil
}

func (r *nlReader) scale(from int, factor float64) {
	for k := from; k < len(r.stack); k++ {
		r.stack[k].value *= factor
	}
}

func (r *nlReader) readOperation(code, depth int) (float64, error) {
	switch code {
	case opNegate:
		return r.readNegated(depth)
	case opMinus:
		return r.readDifference(depth)
	case opPlus:
		return r.readSum(2, depth)
	case opSum:
		words, err := r.needWords(1, "the number of the sum's operands")
		if err != nil {
			return 0, err
		}
		count, err := parseCount(words[0])
		if err != nil {
			return 0, err
		}
		return r.readSum(count, depth)
	case opTimes, opDivide, opPower:
		return r.readProduct(code, depth)
	}
	return 0, nonlinearOperator(code)
}

func (r *nlReader) readNegated(depth int) (float64, error) {
	from := len(r.stack)
	constant, err := r.readNode(depth)
	r.scale(from, -1)
	return 0 - constant, err
}

func (r *nlReader) readDifference(depth int) (float64, error) {
	left, err := r.readNode(depth)
	if err != nil {
		return 0, err
	}
	right, err := r.readNegated(depth)
	return left + right, err
}

func (r *nlReader) readSum(count, depth int) (sum float64, err error) {
	for ; err == nil && count > 0; count-- {
		var constant float64
		constant, err = r.readNode(depth)
		sum += constant
	}
	return sum, err
}

// readProduct reads the two operands of a product, a quotient or a power.
func (r *nlReader) readProduct(code, depth int) (float64, error) {
	from := len(r.stack)
	left, err := r.readNode(depth)
	if err != nil {
		return 0, err
	}
	middle := len(r.stack)
	right, err := r.readNode(depth)
	leftVaries, rightVaries := middle > from, len(r.stack) > middle
	switch {
	case err != nil:
		return 0, err
	case code == opPower && (rightVaries || leftVaries && right != 1):
		return 0, nonlinear("a power")
	case code == opPower:
		return math.Pow(left, right), nil
	case code == opTimes && leftVaries && rightVaries:
		return 0, nonlinear("a product of variables")
	case code == opTimes && leftVaries:
		r.scale(from, right)
	case code == opTimes:
		r.scale(from, left)
	case rightVaries:
		return 0, nonlinear("a division by a variable")
	case right == 0:
		return 0, errors.New("a division by zero")
	default:
		for k := from; k < middle; k++ {
			r.stack[k].value /= right
		}
		return left / right, nil
	}
	return left * right, nil
}

// readDefined reads a defined variable: lines of linear terms, and then a tree.
func (r *nlReader) readDefined(words [][]byte) error {
	index, err := r.open('V', words[0], maxCount, "variable")
	if err == nil && int(index) < r.columns {
		err = fmt.Errorf("variable %d is a column, and cannot be defined", index)
	}
	var linear []nlTerm
	if err == nil {
		err = r.readPairs(words[1], int(index), "variable", func(term nlTerm) { linear = push(linear, term) })
	}
	if err != nil {
		return err
	}
	form, err := r.readForm()
	for k := 0; err == nil && k < len(linear); k++ {
		var constant float64
		constant, err = r.pushVariable(linear[k])
		form.constant += constant
	}
	r.defined[index] = nlForm{merged(r.stack), form.constant}
	return err
}

// merged returns the terms in a new slice, with each column once and no zeros. It reorders the given one.
func merged(terms []nlTerm) []nlTerm {
	slices.SortStableFunc(terms, func(a, b nlTerm) int { return cmp.Compare(a.index, b.index) })
	var sums []nlTerm
	for _, term := range terms {
		if last := len(sums) - 1; last >= 0 && sums[last].index == term.index {
			sums[last].value += term.value
		} else {
			sums = append(sums, term)
		}
	}
	return slices.DeleteFunc(sums, func(term nlTerm) bool { return term.value == 0 })
}

// skipExpression passes over a tree, linear or not. No line of one starts as a segment does.
func (r *nlReader) skipExpression() {
	for text := r.nextLine(); text != nil; text = r.nextLine() {
		if strings.IndexByte("CFGJLOSVbdkrx", text[0]) >= 0 {
			r.in.back()
			return
		}
		r.in.items++
	}
}
