package setup

import (
	"iter"
	"slices"
	"strings"

	"snapscope/internal/cache/frozen"
)

// Values holds a number for each of some keys. It never changes, and == compares it.
type Values struct{ sorted frozen.List[keyed] }

type keyed struct {
	key   string
	value float64
}

func byKey(a, b keyed) int { return strings.Compare(a.key, b.key) }

// ValuesOf returns those of a map.
func ValuesOf(values map[string]float64) Values {
	list := make([]keyed, 0, len(values))
	for key, value := range values {
		list = append(list, keyed{key, value})
	}
	slices.SortFunc(list, byKey)
	return Values{frozen.Of(list...)}
}

// Get returns the value of a key, if it has one.
func (v Values) Get(key string) (float64, bool) {
	for _, k := range v.sorted.All() {
		if k.key == key {
			return k.value, true
		}
	}
	return 0, false
}

// With returns the values with that of one key added or replaced.
func (v Values) With(key string, value float64) Values {
	list := v.sorted.Slice()
	i, found := slices.BinarySearchFunc(list, keyed{key: key}, byKey)
	if !found {
		list = slices.Insert(list, i, keyed{key: key})
	}
	list[i].value = value
	return Values{frozen.Of(list...)}
}

// All yields the keys in order, each with its value.
func (v Values) All() iter.Seq2[string, float64] {
	return func(yield func(string, float64) bool) {
		for _, k := range v.sorted.All() {
			if !yield(k.key, k.value) {
				return
			}
		}
	}
}
