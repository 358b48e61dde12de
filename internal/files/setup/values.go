package setup

import (
	"iter"
	"slices"
	"strings"

	"snapscope/internal/cache/frozen"
)

// Values holds a number for each of some keys. It never changes, and == compares it.
type Values struct {
	// The keys are in order. Freezing a list takes 2 µs, which a sweep or a scatter of trusses would feel at
	// each point, so the first three stay out of it.
	first [3]keyed
	rest  frozen.List[keyed]
}

type keyed struct {
	key   string
	value float64
}

func byKey(a, b keyed) int { return strings.Compare(a.key, b.key) }

func sortedValues(list []keyed) (v Values) {
	n := copy(v.first[:], list)
	v.rest = frozen.Of(list[n:]...)
	return v
}

// ValuesOf returns those of a map.
func ValuesOf(values map[string]float64) Values {
	list := make([]keyed, 0, len(values))
	for key, value := range values {
		list = append(list, keyed{key, value})
	}
	slices.SortFunc(list, byKey)
	return sortedValues(list)
}

// Get returns the value of a key, if it has one.
func (v Values) Get(key string) (float64, bool) {
	has := func(k keyed) bool { return k.key == key }
	if i := slices.IndexFunc(v.first[:], has); i >= 0 {
		return v.first[i].value, true
	}
	if i := v.rest.IndexFunc(has); i >= 0 {
		return v.rest.At(i).value, true
	}
	return 0, false
}

// With returns the values with that of one key added or replaced.
func (v Values) With(key string, value float64) Values {
	list := make([]keyed, 0, len(v.first)+v.rest.Len()+1)
	for own, value := range v.All() {
		list = append(list, keyed{own, value})
	}
	i, found := slices.BinarySearchFunc(list, keyed{key: key}, byKey)
	if !found {
		list = slices.Insert(list, i, keyed{key: key})
	}
	list[i].value = value
	return sortedValues(list)
}

// All yields the keys in order, each with its value.
func (v Values) All() iter.Seq2[string, float64] {
	return func(yield func(string, float64) bool) {
		for _, k := range v.first {
			if k.key == "" || !yield(k.key, k.value) {
				return
			}
		}
		for _, k := range v.rest.All() {
			if !yield(k.key, k.value) {
				return
			}
		}
	}
}
