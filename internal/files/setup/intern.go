package setup

import (
	"runtime"
	"sync"
	"weak"
)

// interned keeps one value for each key, so that pointers can be compared. It forgets those that nobody
// holds, since visitors to a server can make any number of them.
type interned[T any] struct {
	mutex  sync.Mutex
	values map[string]weak.Pointer[T]
}

func (in *interned[T]) get(key string, build func() *T) *T {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if value := in.values[key].Value(); value != nil {
		return value
	}
	if in.values == nil {
		in.values = map[string]weak.Pointer[T]{}
	}
	value := build()
	in.values[key] = weak.Make(value)
	runtime.AddCleanup(value, in.forget, key)
	return value
}

func (in *interned[T]) forget(key string) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if in.values[key].Value() == nil {
		delete(in.values, key)
	}
}
