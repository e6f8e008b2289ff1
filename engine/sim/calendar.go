package sim

// A Calendar hands out events by time, and those of one time in the order they were added.
// The zero value is empty and ready. Small events are fastest, as Go keeps them in registers.
type Calendar[E any] struct {
	heap  []entry[E]
	added uint64
}

type entry[E any] struct {
	at    Time
	order uint64
	event E
}

func (e *entry[E]) before(other *entry[E]) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// Len is the number of events that wait.
func (c *Calendar[E]) Len() int { return len(c.heap) }

// Next is the time of the earliest event, or Never.
func (c *Calendar[E]) Next() Time {
	if len(c.heap) == 0 {
		return Never
	}
	return c.heap[0].at
}

// Add schedules an event.
func (c *Calendar[E]) Add(at Time, event E) {
	c.added++
	e := entry[E]{at, c.added, event}
	c.heap = append(c.heap, e)
	h, i := c.heap, len(c.heap)-1
	for ; i > 0 && h[(i-1)/2].at > at; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = e
}

// Pop removes the earliest event. The calendar must not be empty.
func (c *Calendar[E]) Pop() (Time, E) {
	h, n := c.heap, len(c.heap)-1
	first, last := h[0], h[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h[child+1].before(&h[child]) {
			child++
		}
		if last.before(&h[child]) {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = last
	h[n] = entry[E]{}
	c.heap = h[:n]
	return first.at, first.event
}
