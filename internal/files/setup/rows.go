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

// rows is a list of rows packed into a string, which makes it immutable and comparable with ==.
type rows string

func pack(list ...row) rows {
	packed := make([]byte, 0, len(list)*rowBytes)
	for _, r := range list {
		for _, value := range r {
			packed = appendNumber(packed, value)
		}
	}
	return rows(packed)
}

func appendNumber(packed []byte, value float64) []byte {
	if value == 0 {
		value = 0 // −0 has other bits
	}
	return binary.LittleEndian.AppendUint64(packed, math.Float64bits(value))
}

func (r rows) len() int { return len(r) / rowBytes }

func (r rows) number(i, column int) float64 {
	at := i*rowBytes + column*numberBytes
	return math.Float64frombits(binary.LittleEndian.Uint64([]byte(r[at : at+numberBytes])))
}

func (r rows) at(i int) row { return row{r.number(i, 0), r.number(i, 1), r.number(i, 2)} }

func (r rows) with(i, column int, value float64) rows {
	var number [numberBytes]byte
	at := i*rowBytes + column*numberBytes
	return r[:at] + rows(appendNumber(number[:0], value)) + r[at+numberBytes:]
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
