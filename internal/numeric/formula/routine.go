package formula

// register is the index of a value while a routine runs. Registers hold y, delta, the routine's
// constants and its intermediate results, in that order.
type register int32

const (
	yRegister register = iota
	deltaRegister
	firstConstant
)

type instruction struct {
	op          op
	usesY       bool
	to, a, b, c register
}

// routine is straight-line code that computes some nodes of a graph.
type routine struct {
	constants []ref
	code      []instruction
	outputs   []register
	registers int
}

// steps returns the operations that the outputs need and that vary, with the node that each
// computes. A product that only one sum uses becomes part of that sum.
func (g *graph) steps(outputs []ref) (results []ref, steps []node) {
	needed := g.needed(outputs...)
	uses := make([]int, len(g.nodes))
	for _, r := range outputs {
		uses[r]++
	}
	for r, n := range g.nodes {
		if needed[r] {
			for _, operand := range n.operands() {
				uses[operand]++
			}
		}
	}
	fused := map[ref]node{}
	for r, n := range g.nodes {
		if !needed[r] || n.op != opAdd {
			continue
		}
		for _, pair := range [][2]ref{{n.b, n.a}, {n.a, n.b}} {
			product := g.nodes[pair[0]]
			alike := product.traits&varies != 0 && product.traits&usesY == n.traits&usesY // or it is computed less often
			if product.op == opMul && uses[pair[0]] == 1 && alike {
				fused[ref(r)] = node{op: opMulAdd, traits: n.traits, a: product.a, b: product.b, c: pair[1]}
				needed[pair[0]] = false
				break
			}
		}
	}
	for r, n := range g.nodes {
		if needed[r] && n.traits&varies != 0 && n.op >= opAdd {
			if sum, isFused := fused[ref(r)]; isFused {
				n = sum
			}
			results = append(results, ref(r))
			steps = append(steps, n)
		}
	}
	return results, steps
}

// routine compiles the outputs. A register that held a function of y is used again once it is free.
func (g *graph) routine(outputs ...ref) routine {
	var r routine
	results, steps := g.steps(outputs)
	places := map[ref]register{varY: yRegister, varDelta: deltaRegister}
	lastUse := map[ref]int{}
	use := func(operand ref, step int) {
		lastUse[operand] = step
		if _, placed := places[operand]; !placed && !g.has(operand, varies) {
			places[operand] = firstConstant + register(len(r.constants))
			r.constants = append(r.constants, operand)
		}
	}
	for i, n := range steps {
		for _, operand := range n.operands() {
			use(operand, i)
		}
	}
	for _, output := range outputs {
		use(output, len(steps))
	}
	r.registers = int(firstConstant) + len(r.constants)
	var free []register
	for i, n := range steps {
		in := instruction{op: n.op, usesY: n.traits&usesY != 0, a: places[n.a], b: places[n.b], c: places[n.c]}
		if in.usesY && len(free) > 0 {
			in.to = free[len(free)-1]
			free = free[:len(free)-1]
		} else {
			in.to = register(r.registers)
			r.registers++
		}
		for _, operand := range n.operands() {
			if lastUse[operand] == i && operand != varY && g.has(operand, usesY) {
				free = append(free, places[operand])
				lastUse[operand] = -1
			}
		}
		places[results[i]] = in.to
		r.code = append(r.code, in)
	}
	for _, output := range outputs {
		r.outputs = append(r.outputs, places[output])
	}
	return r
}

// bound is a routine with the values of its constants.
type bound struct {
	*routine
	values []float64
}

// bind takes the routine's constants from the values of all nodes.
func (r *routine) bind(nodes []float64) bound {
	b := bound{r, make([]float64, len(r.constants))}
	for i, constant := range r.constants {
		b.values[i] = nodes[constant]
	}
	return b
}

// stackRegisters hold most routines, and take a few nanoseconds to clear.
const stackRegisters = 40

// evaluate sets out to the routine's outputs.
func (b bound) evaluate(y, delta float64, out []float64) {
	var room [stackRegisters]float64
	r := room[:]
	if b.registers > len(r) {
		r = make([]float64, b.registers)
	}
	r[yRegister] = y
	r[deltaRegister] = delta
	copy(r[firstConstant:], b.values)
	for i := range b.code {
		switch in := &b.code[i]; in.op { // the commonest operations are spared a call
		case opAdd:
			r[in.to] = r[in.a] + r[in.b]
		case opMul:
			r[in.to] = r[in.a] * r[in.b]
		case opMulAdd:
			r[in.to] = r[in.a]*r[in.b] + r[in.c]
		default:
			r[in.to] = in.op.apply(r[in.a], r[in.b], r[in.c])
		}
	}
	for i, output := range b.outputs {
		out[i] = r[output]
	}
}

// at returns the value of a routine that has one output.
func (b bound) at(y, delta float64) float64 {
	var out [1]float64
	b.evaluate(y, delta, out[:])
	return out[0]
}
