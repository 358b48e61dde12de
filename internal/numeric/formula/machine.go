package formula

import (
	"slices"
	"unsafe"

	"snapscope/internal/numeric/simd"
)

// blockRows go through all instructions together. Twenty registers of them fit the first cache.
const blockRows = 16

const rowBytes = int(unsafe.Sizeof(simd.Row{}))

// column is the rows of a register, or one row that stands for them all.
type column struct {
	first  *simd.Row
	stride int // in bytes: rowBytes or 0
}

func (c column) row(i int) *simd.Row {
	return (*simd.Row)(unsafe.Add(unsafe.Pointer(c.first), i*c.stride))
}

// pass is an instruction that is applied to whole columns. It never writes to an operand.
type pass struct {
	op          op
	rows        int
	to, a, b, c column
}

// block is a routine for some consecutive rows.
type block struct {
	passes           []pass
	yUses, deltaUses []*column // operands that point at the caller's memory
}

// machine runs a routine with one output on many rows, so that the cost of reading an instruction
// is shared, and vector registers can do the arithmetic.
type machine struct {
	rows   int
	lanes  int // those of each row that matter
	blocks []block
}

// newMachine takes a column for each of the routine's constants.
func newMachine(r *routine, constants [][]simd.Row, rows, lanes int) machine {
	m := machine{rows: rows, lanes: lanes}
	results := newColumns(r.registers-int(firstConstant)-len(constants), min(rows, blockRows))
	for first := 0; first < rows; first += blockRows {
		count := min(blockRows, rows-first)
		registers := make([]column, firstConstant, r.registers)
		registers[yRegister].stride = rowBytes
		for _, values := range constants {
			values = values[first : first+count]
			c := column{first: &values[0]}
			if slices.ContainsFunc(values, func(v simd.Row) bool { return v != values[0] }) {
				c.stride = rowBytes
			}
			registers = append(registers, c)
		}
		for _, room := range results {
			registers = append(registers, column{first: &room[0]})
		}
		m.blocks = append(m.blocks, newBlock(r, registers, count))
	}
	return m
}

// newBlock computes only one row of whatever is equal in all, such as a function of delta alone.
func newBlock(r *routine, registers []column, rows int) block {
	code := r.code
	if len(code) == 0 || code[len(code)-1].to != r.outputs[0] || !code[len(code)-1].usesY {
		output := r.outputs[0]
		code = append(slices.Clip(code), instruction{op: opCopy, usesY: true, to: output, a: output, b: output, c: output})
	}
	b := block{passes: make([]pass, len(code))}
	for i, in := range code {
		p := &b.passes[i]
		*p = pass{op: in.op, rows: 1, to: registers[in.to], a: registers[in.a], b: registers[in.b], c: registers[in.c]}
		p.to.stride = 0
		if in.usesY || p.a.stride+p.b.stride+p.c.stride > 0 {
			p.rows = rows
			p.to.stride = rowBytes
		}
		registers[in.to] = p.to
		b.note(in.a, &p.a)
		b.note(in.b, &p.b)
		b.note(in.c, &p.c)
	}
	return b
}

func (b *block) note(r register, operand *column) {
	switch r {
	case yRegister:
		b.yUses = append(b.yUses, operand)
	case deltaRegister:
		b.deltaUses = append(b.deltaUses, operand)
	}
}

// run sets out to the routine's output. It must not share memory with y.
func (m *machine) run(delta *simd.Row, y, out []simd.Row) {
	y = y[:m.rows]
	out = out[:m.rows]
	for i := range m.blocks {
		b := &m.blocks[i]
		point(b.yUses, &y[i*blockRows])
		point(b.deltaUses, delta)
		b.passes[len(b.passes)-1].to.first = &out[i*blockRows]
		for rest := b.passes; len(rest) > 0; {
			if rest = rest[runVectors(rest):]; len(rest) > 0 {
				rest[0].run(m.lanes)
				rest = rest[1:]
			}
		}
	}
}

func point(operands []*column, at *simd.Row) {
	if len(operands) > 0 && operands[0].first != at {
		for _, c := range operands {
			c.first = at
		}
	}
}

// runVectors runs passes up to the first that it leaves to [pass.run], and returns how many it ran.
// It is a kernel, which machine_amd64.go may replace.
var runVectors = func([]pass) int { return 0 }

func (p *pass) run(lanes int) {
	for i := range p.rows {
		to, a, b, c := p.to.row(i), p.a.row(i), p.b.row(i), p.c.row(i)
		switch p.op { // the commonest operations are spared a call
		case opAdd:
			for j := range to[:lanes] {
				to[j] = a[j] + b[j]
			}
		case opMul:
			for j := range to[:lanes] {
				to[j] = a[j] * b[j]
			}
		case opMulAdd:
			for j := range to[:lanes] {
				to[j] = a[j]*b[j] + c[j]
			}
		default:
			for j := range to[:lanes] {
				to[j] = p.op.apply(a[j], b[j], c[j])
			}
		}
	}
}
