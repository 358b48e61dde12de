package formula

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"snapscope/internal/numeric/float"
)

// The limits of a formula, which bound the time that it takes to compile and to evaluate.
const (
	MaxLength = 2000 // characters: a dozen cubic pieces with all their digits
	MaxDepth  = 50   // brackets, calls, signs and powers within each other
)

// keywords lists the functions whose names no parameter can take.
var keywords = strings.Fields("sqrt exp ln sin cos tan atan tanh abs min max if")

// sharedFunctions have names that a parameter may have too. A bracket after the name makes it a call.
var sharedFunctions = map[string]op{
	"asin": opAsin, "arcsin": opAsin, "acos": opAcos, "arccos": opAcos, "sinh": opSinh, "cosh": opCosh,
}

var plainFunctions = map[string]op{
	"sqrt": opSqrt, "exp": opExp, "ln": opLog, "sin": opSin, "cos": opCos, "tan": opTan, "tanh": opTanh,
}

// leftSide matches the start of an equation, such as "F(y) =".
var leftSide = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*\pL\w*\s*(\([\pL\w\s,]*\))?\s*=`)
})

// Reserved tells whether a name has a meaning of its own, so that no parameter can take it.
func Reserved(name string) bool {
	name = plain(name)
	return name == "y" || name == "delta" || name == "pi" || slices.Contains(keywords, name)
}

// parser reads this grammar by recursive descent:
//
//	sum     = term {("+" | "-") term}
//	term    = signed {("*" | "/") signed}
//	signed  = ("+" | "-") signed | operand [raised digits] ["^" signed]
//	operand = number | name | "(" sum ")" | function "(" sum {"," sum} ")"
//	        | "if" "(" sum comparison sum {comparison sum} "," sum "," sum ")"
//
// After the first fault it sees only the end of the text, so every rule returns.
type parser struct {
	*graph
	scanner
	parsed
	source []rune
	next   token
	end    int // of the last token that was taken
	depth  int
	err    *Error
}

// parsed is a formula within a graph.
type parsed struct {
	root       ref
	parameters []token        // the first mention of each
	parts      map[ref]string // the text of each call, power and quotient
}

// parse adds a formula to the graph.
func parse(g *graph, text string) (parsed, error) {
	if length := utf8.RuneCountInString(text); length > MaxLength {
		cause := fmt.Sprintf("the formula has %d characters, and the limit is %d", length, MaxLength)
		return parsed{}, &Error{Text: text, Column: MaxLength + 1, Cause: cause}
	}
	p := parser{graph: g, scanner: newScanner(text), source: []rune(text)}
	p.parts = map[ref]string{}
	if left := leftSide().FindString(text); left != "" {
		p.fail(utf8.RuneCountInString(left)-1, "give only what stands to the right of the =")
	}
	if p.take(); p.next.kind == endToken {
		p.fail(0, "the formula is empty")
	}
	p.root = p.sum()
	if p.next.kind != endToken {
		p.unexpected()
	}
	if p.err != nil {
		return parsed{}, p.err
	}
	return p.parsed, nil
}

func (p *parser) fail(at int, format string, args ...any) {
	if p.err == nil {
		p.err = &Error{Text: string(p.source), Column: at + 1, Cause: fmt.Sprintf(format, args...)}
	}
	p.next = token{}
}

// take returns the next token, and reads the one after it.
func (p *parser) take() token {
	taken := p.next
	if p.err == nil {
		p.end = p.at
		var fault string
		if p.next, fault = p.scan(); fault != "" {
			p.fail(p.next.at, "%s", fault)
		}
	}
	return taken
}

func (p *parser) sees(signs ...string) bool {
	return p.next.kind == signToken && slices.Contains(signs, p.next.text)
}

func (p *parser) seesComparison() bool { return p.sees("<", "<=", ">", ">=") }

// unexpected explains a token that cannot follow a whole expression.
func (p *parser) unexpected() {
	switch t := p.next; {
	case p.sees(")"):
		p.fail(t.at, "this bracket closes nothing")
	case p.sees(",") && t.at > 0 && isDigit(p.text[t.at-1]) && t.at+1 < len(p.text) && isDigit(p.text[t.at+1]):
		p.fail(t.at, "write decimals with a point, not a comma")
	case p.sees(","):
		p.fail(t.at, "a comma stands only between the arguments of min, max and if")
	case p.sees("=") || p.seesComparison():
		p.fail(t.at, "a comparison stands only at the start of an if, as in if(a < b, x, z)")
	case t.kind == exponentToken:
		p.fail(t.at, "this exponent needs brackets before it")
	default:
		p.fail(t.at, "a * is missing before %s", short(t.text))
	}
}

// finite refuses a part that is NaN or infinite whatever the variables are.
func (p *parser) finite(r ref, at int) ref {
	constant, _ := p.factor(r)
	if x, isNumber := p.literal(constant); isNumber && !float.IsFinite(x) {
		p.fail(at, "this gives no finite number")
	}
	return r
}

// part notes that r is the text from a place up to the last token, for a [DomainError].
func (p *parser) part(r ref, from int) ref {
	if _, known := p.parts[r]; !known && p.err == nil {
		p.parts[r] = string(p.source[from:p.end])
	}
	return r
}

func (p *parser) sum() ref {
	r := p.term()
	for p.sees("+", "-") {
		sign := p.take()
		term := p.term()
		if sign.text == "-" {
			term = p.neg(term)
		}
		r = p.finite(p.add(r, term), sign.at)
	}
	return r
}

func (p *parser) term() ref {
	from := p.next.at
	r := p.signed()
	for p.sees("*", "/") {
		sign := p.take()
		switch operand := p.signed(); {
		case sign.text == "*":
			r = p.mul(r, operand)
		case operand == zero:
			p.fail(sign.at, "this divides by zero")
		default:
			r = p.part(p.div(r, operand), from)
		}
		p.finite(r, sign.at)
	}
	return r
}

func (p *parser) signed() ref {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > MaxDepth {
		p.fail(p.next.at, "the formula is nested more than %d deep", MaxDepth)
	}
	if p.sees("+", "-") {
		if p.take().text == "-" {
			return p.neg(p.signed())
		}
		return p.signed()
	}
	from := p.next.at
	r := p.operand()
	if p.next.kind == exponentToken {
		raised := p.take()
		r = p.part(p.finite(p.pow(r, p.number(raised.value)), raised.at), from)
		if p.sees("^") {
			p.fail(p.next.at, "put brackets around the first power")
		}
	}
	if p.sees("^") {
		at := p.take().at
		r = p.part(p.finite(p.pow(r, p.signed()), at), from)
	}
	return r
}

func (p *parser) operand() ref {
	switch t := p.next; {
	case t.kind == numberToken:
		return p.number(p.take().value)
	case t.kind == nameToken:
		return p.named(p.take())
	case p.sees("("):
		p.take()
		r := p.sum()
		p.closes(t)
		return r
	case t.kind == endToken:
		p.fail(t.at, "the formula ends too soon")
	default:
		p.fail(t.at, "a number, a name or a bracket is missing before %s", t.text)
	}
	return zero
}

func (p *parser) closes(opening token) {
	switch {
	case p.sees(")"):
		p.take()
	case p.next.kind == endToken:
		p.fail(opening.at, "this bracket is never closed")
	default:
		p.unexpected()
	}
}

func (p *parser) named(name token) ref {
	_, isShared := sharedFunctions[name.text]
	switch {
	case name.text == "y":
		return varY
	case name.text == "delta":
		return varDelta
	case name.text == "pi":
		return p.number(math.Pi)
	case slices.Contains(keywords, name.text), isShared && p.sees("("):
		return p.part(p.finite(p.function(name), name.at), name.at)
	case p.sees("(") && utf8.RuneCountInString(name.text) > 2:
		p.fail(p.next.at, "a * is missing before (, or %s is meant as a function; those are %s asin acos sinh cosh",
			short(name.text), strings.Join(keywords, " "))
	}
	index := slices.IndexFunc(p.parameters, func(t token) bool { return t.text == name.text })
	if index < 0 {
		index = len(p.parameters)
		p.parameters = append(p.parameters, name)
	}
	return p.parameter(index)
}

func (p *parser) function(name token) ref {
	if !p.sees("(") {
		p.fail(name.at, "%s is a function, and needs brackets: %[1]s(…)", name.text)
	}
	opening := p.take()
	if name.text == "if" {
		return p.conditional(opening)
	}
	r := p.sum()
	switch name.text {
	case "min", "max":
		r = p.extreme(name, r)
	case "abs":
		r = p.abs(r)
	case "atan":
		r = p.atan(r)
	default:
		r = p.call(cmp.Or(plainFunctions[name.text], sharedFunctions[name.text]), r)
	}
	p.closes(opening)
	return r
}

// extreme reads the arguments of min or max that follow the first.
func (p *parser) extreme(name token, r ref) ref {
	if p.sees(")") {
		p.fail(p.next.at, "%s needs two arguments or more", name.text)
	}
	for p.sees(",") {
		p.take()
		other := p.sum()
		if name.text == "min" {
			r = p.choose(p.sub(r, other), r, other)
		} else {
			r = p.choose(p.sub(other, r), r, other)
		}
	}
	return r
}

// comparison holds where its difference is negative, or, if it is negated, where it is not.
type comparison struct {
	difference ref
	negated    bool
}

// conditional reads the arguments of if. All comparisons of a chain such as 0 < y < 1 must hold.
func (p *parser) conditional(opening token) ref {
	var chain []comparison
	left := p.sum()
	for p.seesComparison() {
		sign := p.take().text
		right := p.sum()
		c := comparison{negated: strings.HasSuffix(sign, "=")}
		if sign == "<" || sign == ">=" {
			c.difference = p.sub(left, right)
		} else {
			c.difference = p.sub(right, left)
		}
		chain = append(chain, c)
		left = right
	}
	if len(chain) == 0 && p.sees(",", ")", "=") {
		p.fail(p.next.at, "if begins with a comparison by <, <=, > or >=, as in if(a < b, x, z)")
	}
	var values [2]ref
	for i := range values {
		switch {
		case p.sees(")"):
			p.fail(p.next.at, "if needs a comparison and two values, as in if(a < b, x, z)")
		case !p.sees(","):
			p.closes(opening)
		}
		p.take()
		values[i] = p.sum()
	}
	p.closes(opening)
	r, otherwise := values[0], values[1]
	for _, c := range slices.Backward(chain) {
		if c.negated {
			r = p.choose(c.difference, otherwise, r)
		} else {
			r = p.choose(c.difference, r, otherwise)
		}
	}
	return r
}
