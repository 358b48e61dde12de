package frozen

import (
	"hash/maphash"
	"iter"
	"runtime"
	"slices"
	"sync"
	"weak"
)

// List is a list that never changes. Two are == if their items are. The zero List is the empty one.
type List[T comparable] struct{ items *[]T }

// lists holds, under the hash of its items, a weak.Pointer[[]T] to each list that is alive.
var lists = struct {
	sync.Mutex
	seed   maphash.Seed
	byHash map[uint64][]any
}{seed: maphash.MakeSeed(), byHash: map[uint64][]any{}}

// Of returns the list of some items, which it copies.
func Of[T comparable](items ...T) List[T] {
	if len(items) == 0 {
		return List[T]{}
	}
	const odd = 0x9e3779b97f4a7c15 // any odd factor makes the order count
	var hash uint64
	for _, item := range items {
		hash = hash*odd + maphash.Comparable(lists.seed, item)
	}

	lists.Lock()
	defer lists.Unlock()
	for _, entry := range lists.byHash[hash] {
		pointer, _ := entry.(weak.Pointer[[]T])
		if known := pointer.Value(); known != nil && slices.Equal(*known, items) {
			return List[T]{known}
		}
	}
	made := new(slices.Clone(items))
	entry := listEntry{hash, weak.Make(made)}
	lists.byHash[hash] = append(lists.byHash[hash], entry.pointer)
	runtime.AddCleanup(made, listEntry.forget, entry)
	return List[T]{made}
}

type listEntry struct {
	hash    uint64
	pointer any
}

func (e listEntry) forget() {
	lists.Lock()
	defer lists.Unlock()
	rest := slices.DeleteFunc(lists.byHash[e.hash], func(pointer any) bool { return pointer == e.pointer })
	if len(rest) == 0 {
		delete(lists.byHash, e.hash)
	} else {
		lists.byHash[e.hash] = rest
	}
}

func (l List[T]) shared() []T {
	if l.items == nil {
		return nil
	}
	return *l.items
}

// Len returns the number of items.
func (l List[T]) Len() int { return len(l.shared()) }

// At returns the item with an index.
func (l List[T]) At(i int) T { return l.shared()[i] }

// All yields each item with its index.
func (l List[T]) All() iter.Seq2[int, T] { return slices.All(l.shared()) }

// IndexFunc returns the index of the first item that meets a condition, or -1.
func (l List[T]) IndexFunc(meets func(T) bool) int { return slices.IndexFunc(l.shared(), meets) }

// Slice returns a copy of the items, which is nil for the empty list.
func (l List[T]) Slice() []T { return slices.Clone(l.shared()) }
