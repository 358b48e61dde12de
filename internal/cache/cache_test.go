package cache

import (
	"slices"
	"testing"
)

func TestCacheKeepsToItsBytes(t *testing.T) {
	c := New[int, int](100)
	for _, size := range []int{40, 50, 40, 30, 500} { // the second 40 is a hit
		_, _ = c.Get(size, func() (int, int, error) { return size, size, nil })
		if size == 30 && !slices.Equal(c.values.Keys(), []int{40, 30}) {
			t.Errorf("it holds %v", c.values.Keys())
		}
	}
	if !slices.Equal(c.values.Keys(), []int{500}) || c.size != 500 {
		t.Errorf("it holds %v, of %d bytes", c.values.Keys(), c.size)
	}
}

func TestNilCacheComputesEachTime(t *testing.T) {
	var c *Cache[int, int]
	for want := range 3 {
		if got, _ := c.Get(0, func() (int, int, error) { return want, 1, nil }); got != want {
			t.Errorf("call %d gave %d", want, got)
		}
	}
}
