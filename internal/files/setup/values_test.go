package setup

import (
	"maps"
	"strings"
	"testing"
)

func TestValuesDoNotDependOnTheOrderOfSetting(t *testing.T) {
	want := map[string]float64{}
	var values Values
	for i, key := range strings.Fields("e c a d c b f a") {
		want[key] = float64(i)
		values = values.With(key, float64(i))
		last, given := values.Get(key)
		if values != ValuesOf(want) || !maps.Equal(maps.Collect(values.All()), want) || !given || last != float64(i) {
			t.Fatalf("%v, want %v", maps.Collect(values.All()), want)
		}
	}
	if _, given := values.Get("z"); given {
		t.Error("z has a value")
	}
}
