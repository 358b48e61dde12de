// Package cache keeps computed values, within a number of bytes.
package cache

import (
	"math"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"
)

// Sizes in bytes.
const (
	Kilobyte = 1 << 10
	Megabyte = 1 << 20
)

// Cache forgets its least recently used values, but always keeps the newest.
// Goroutines may share it. A nil Cache keeps nothing.
type Cache[K comparable, V any] struct {
	mu          sync.Mutex
	values      *simplelru.LRU[K, sized[V]]
	size, limit int
}

type sized[V any] struct {
	value V
	bytes int
}

// New returns an empty cache that holds about limit bytes.
func New[K comparable, V any](limit int) *Cache[K, V] {
	values, err := simplelru.NewLRU[K, sized[V]](math.MaxInt, nil)
	if err != nil {
		panic(err) // only for a size below 1
	}
	return &Cache[K, V]{values: values, limit: limit}
}

// Get returns the value under key, making it if there is none. Of two made at once,
// both callers get the same one. create also says roughly how many bytes it takes.
func (c *Cache[K, V]) Get(key K, create func() (value V, bytes int, err error)) (V, error) {
	if known, ok := c.lookup(key); ok {
		return known, nil
	}
	value, bytes, err := create()
	if err != nil || c == nil {
		return value, err
	}

	c.mu.Lock()
	defer c.mu.Unlock()
	if earlier, ok := c.values.Get(key); ok {
		return earlier.value, nil
	}
	c.values.Add(key, sized[V]{value, bytes})
	c.size += bytes
	for c.size > c.limit && c.values.Len() > 1 {
		_, oldest, _ := c.values.RemoveOldest()
		c.size -= oldest.bytes
	}
	return value, nil
}

func (c *Cache[K, V]) lookup(key K) (value V, ok bool) {
	if c == nil {
		return value, false
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	known, ok := c.values.Get(key)
	return known.value, ok
}

// Len returns the number of values that are kept.
func (c *Cache[K, V]) Len() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.values.Len()
}
