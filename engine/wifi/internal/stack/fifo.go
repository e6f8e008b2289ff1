package stack

// A FIFO is a first-in, first-out queue. The zero value is empty.
type FIFO[T any] struct {
	ring        []T // its length is a power of two
	head, count int
}

// Len is the number of items.
func (q *FIFO[T]) Len() int { return q.count }

// At points to the item that has i others before it.
func (q *FIFO[T]) At(i int) *T { return &q.ring[(q.head+i)&(len(q.ring)-1)] }

// Push adds an item at the back.
func (q *FIFO[T]) Push(item T) {
	if q.count == len(q.ring) {
		ring := make([]T, max(4, 2*q.count))
		copy(ring[copy(ring, q.ring[q.head:]):], q.ring[:q.head])
		q.ring, q.head = ring, 0
	}
	*q.At(q.count) = item
	q.count++
}

// PushFront adds an item ahead of all others.
func (q *FIFO[T]) PushFront(item T) {
	q.Push(item) // to make room
	var none T
	*q.At(q.count - 1) = none
	q.head = (q.head - 1) & (len(q.ring) - 1)
	*q.At(0) = item
}

// Pop removes the item at the front.
func (q *FIFO[T]) Pop() T {
	var none T
	front := q.At(0)
	item := *front
	*front = none
	q.head, q.count = (q.head+1)&(len(q.ring)-1), q.count-1
	return item
}
