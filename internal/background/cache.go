package background

import (
	"math"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"
)

const (
	kilobyte = 1 << 10
	megabyte = 1 << 20
)

// cache forgets its least recently used values to stay within a number of bytes. It always
// keeps the newest.
type cache[K comparable, V any] struct {
	mu          sync.Mutex
	values      *simplelru.LRU[K, weighed[V]]
	size, limit int
}

type weighed[V any] struct {
	value V
	bytes int
}

func newCache[K comparable, V any](limit int) *cache[K, V] {
	values, err := simplelru.NewLRU[K, weighed[V]](math.MaxInt, nil)
	if err != nil {
		panic(err) // only for a size below 1
	}
	return &cache[K, V]{values: values, limit: limit}
}

// get returns the value under key, making it if there is none. Of two made at once,
// both callers get the same one. create also says roughly how many bytes it takes.
func (c *cache[K, V]) get(key K, create func() (value V, bytes int, err error)) (V, error) {
	c.mu.Lock()
	known, ok := c.values.Get(key)
	c.mu.Unlock()
	if ok {
		return known.value, nil
	}
	value, bytes, err := create()
	if err != nil {
		return value, err
	}

	c.mu.Lock()
	defer c.mu.Unlock()
	if earlier, ok := c.values.Get(key); ok {
		return earlier.value, nil
	}
	c.values.Add(key, weighed[V]{value, bytes})
	for c.size += bytes; c.size > c.limit && c.values.Len() > 1; {
		_, oldest, _ := c.values.RemoveOldest()
		c.size -= oldest.bytes
	}
	return value, nil
}

// series returns the shared progress under key, for a grid whose values will each point to about so many bytes.
func series[K comparable, T any](c *cache[K, *progress[T]], key K, columns, rows, bytes int) *progress[T] {
	const cellBytes = 64
	p, _ := c.get(key, func() (*progress[T], int, error) {
		return newProgress[T](coarseToFine(columns, rows)), columns * rows * (cellBytes + bytes), nil
	})
	return p
}
