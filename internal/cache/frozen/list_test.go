package frozen

import (
	"runtime"
	"slices"
	"testing"
)

func TestListsAreEqualIfTheirItemsAre(t *testing.T) {
	items := []float64{1, 2, 3}
	list := Of(items...)
	items[0] = 9
	list.Slice()[1] = 9
	runtime.GC()
	if list != Of(1.0, 2, 3) || !slices.Equal(list.Slice(), []float64{1, 2, 3}) {
		t.Errorf("the list has become %v", list.Slice())
	}
	if list == Of(2.0, 1, 3) || list == Of(1.0, 2) || Of[float64]() != (List[float64]{}) {
		t.Error("== does not follow the items")
	}
}

func TestWhatNobodyHoldsIsForgotten(t *testing.T) {
	const made = 1000
	var pool Pool[int, string]
	for i := range made {
		Of(i, i)
		pool.Get(i, func() *string { return new(string) })
	}
	kept := func() int {
		lists.Lock()
		defer lists.Unlock()
		pool.mutex.Lock()
		defer pool.mutex.Unlock()
		return len(lists.byHash) + len(pool.values)
	}
	for collections := 0; kept() > made/10; collections++ {
		if collections == 1000 {
			t.Fatalf("%d values are still kept", kept())
		}
		runtime.GC()
		runtime.Gosched()
	}
}
