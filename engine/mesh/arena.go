package mesh

// arenaBlock is how many objects are allocated together, which keeps them close in memory.
const arenaBlock = 64

// An arena recycles objects, within a run and between runs. It hands out the same numbers whatever
// earlier runs left in it, so results cannot depend on them.
type arena[T any] struct {
	all  []*T
	used int
	free []int32
}

// take returns an object, which holds whatever its last user left, and its number.
func (a *arena[T]) take() (*T, int32) {
	if last := len(a.free) - 1; last >= 0 {
		i := a.free[last]
		a.free = a.free[:last]
		return a.all[i], i
	}
	if a.used == len(a.all) {
		block := make([]T, arenaBlock)
		for i := range block {
			a.all = append(a.all, &block[i])
		}
	}
	a.used++
	return a.all[a.used-1], int32(a.used - 1)
}

func (a *arena[T]) put(i int32) { a.free = append(a.free, i) }

func (a *arena[T]) reset() { a.used, a.free = 0, a.free[:0] }

// resized returns a slice of some length, in the same memory if it fits. Old elements keep their values.
func resized[T any](s []T, length int) []T {
	if length > cap(s) {
		return append(s[:cap(s)], make([]T, length-cap(s))...)
	}
	return s[:length]
}

// zeroed is like resized, but clears the elements.
func zeroed[T any](s []T, length int) []T {
	s = resized(s, length)
	clear(s)
	return s
}
