// Package frozen holds values that never change and that == compares at once, however large they are.
// Equal values are given one address, which is known as hash consing. A struct of them can be a cache's key.
package frozen

import (
	"runtime"
	"sync"
	"weak"
)

// Pool keeps one value for each key. It forgets those that nobody holds, since visitors to a server
// can make any number of them. The zero Pool is ready.
type Pool[K comparable, V any] struct {
	mutex  sync.Mutex
	values map[K]weak.Pointer[V]
}

// Get returns the value for a key. If there is none it keeps what build returns, unless that is nil.
func (p *Pool[K, V]) Get(key K, build func() *V) *V {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if value := p.values[key].Value(); value != nil {
		return value
	}
	value := build()
	if value == nil {
		return nil
	}
	if p.values == nil {
		p.values = map[K]weak.Pointer[V]{}
	}
	p.values[key] = weak.Make(value)
	runtime.AddCleanup(value, p.forget, key)
	return value
}

func (p *Pool[K, V]) forget(key K) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.values[key].Value() == nil {
		delete(p.values, key)
	}
}
