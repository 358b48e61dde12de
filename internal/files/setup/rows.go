package setup

import (
	"encoding/binary"
	"math"

	"snapscope/truss"
)

// row holds the three numbers of a unit, a spring or a leg.
type row [3]float64

// The columns of a unit's row.
const (
	ksColumn = iota
	ktColumn
	alphaColumn
)

const (
	numberBytes = 8
	rowBytes    = 3 * numberBytes
)

// numbers is a list packed into a string, which makes it immutable and comparable with ==.
type numbers string

func packNumbers(list []float64) numbers {
	packed := make([]byte, 0, len(list)*numberBytes)
	for _, value := range list {
		packed = appendNumber(packed, value)
	}
	return numbers(packed)
}

func (n numbers) part(from, count int) numbers { return n[from*numberBytes:][:count*numberBytes] }

func (n numbers) at(i int) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64([]byte(n.part(i, 1))))
}

func (n numbers) with(i int, value float64) numbers {
	var number [numberBytes]byte
	return n[:i*numberBytes] + numbers(appendNumber(number[:0], value)) + n[(i+1)*numberBytes:]
}

// rows is [numbers] that come in rows.
type rows numbers

func pack(list ...row) rows {
	flat := make([]float64, 0, len(list)*len(row{}))
	for _, r := range list {
		flat = append(flat, r[:]...)
	}
	return rows(packNumbers(flat))
}

func appendNumber(packed []byte, value float64) []byte {
	if value == 0 {
		value = 0 // −0 has other bits
	}
	return binary.LittleEndian.AppendUint64(packed, math.Float64bits(value))
}

func (r rows) len() int { return len(r) / rowBytes }

func (r rows) number(i, column int) float64 { return numbers(r).at(i*len(row{}) + column) }

func (r rows) at(i int) row { return row{r.number(i, 0), r.number(i, 1), r.number(i, 2)} }

func (r rows) with(i, column int, value float64) rows {
	return rows(numbers(r).with(i*len(row{})+column, value))
}

func packAll[T any](list []T, encode func(T) row) rows {
	all := make([]row, len(list))
	for i, item := range list {
		all[i] = encode(item)
	}
	return pack(all...)
}

func unpackAll[T any](r rows, decode func(row) T) []T {
	if r == "" {
		return nil
	}
	list := make([]T, r.len())
	for i := range list {
		list[i] = decode(r.at(i))
	}
	return list
}

func unitRow(u truss.Unit) row { return row{u.Ks, u.Kt, u.Alpha} }

func (r row) unit() truss.Unit { return truss.Unit{Ks: r[0], Kt: r[1], Alpha: r[2]} }

func springRow(s truss.Spring) row {
	return row{float64(s.Between[0]), float64(s.Between[1]), s.Weight}
}

func (r row) spring() truss.Spring {
	return truss.Spring{Between: [2]int{int(r[0]), int(r[1])}, Weight: r[2]}
}

func legRow(l truss.Leg) row { return row{l.To, l.RateFactor, l.Hold} }

func (r row) leg() truss.Leg { return truss.Leg{To: r[0], RateFactor: r[1], Hold: r[2]} }
