// Package memo remembers the results of pure functions, within a bound on memory.
//
// A cache has two generations. A value that is computed or used goes into the young one; when that is
// full it becomes the old one, and what was old is dropped. So a value that stays in use is never
// dropped, and the weight held is about twice the budget at most.
package memo

import "sync"

// Cache keeps the values that were used most recently. It is safe for concurrent use.
type Cache[K comparable, V any] struct {
	// Budget is the weight at which a generation is full; two generations are kept.
	Budget int
	Weigh  func(K, V) int

	mu         sync.Mutex
	young, old map[K]V
	weight     int
}

// Get returns the value of key, from compute if it is not known.
func (c *Cache[K, V]) Get(key K, compute func() V) V {
	c.mu.Lock()
	value, known := c.young[key]
	if known {
		c.mu.Unlock()
		return value
	}
	value, known = c.old[key]
	c.mu.Unlock()
	if !known {
		value = compute()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.young == nil || c.weight >= c.Budget {
		c.old, c.young, c.weight = c.young, map[K]V{}, 0
	}
	c.young[key] = value
	c.weight += c.Weigh(key, value)
	return value
}
