package space

import "slices"

// A Roster lists the nodes of a network, by index. It must not be changed.
type Roster struct {
	// IDs rise, so the order of a file's rows never matters.
	IDs []int
	// Names is nil unless a file names its nodes with words. They then have ids from 0, in the order of their names.
	Names []string
}

// Numbered returns the roster of n nodes with ids from 0.
func Numbered(n int) Roster {
	ids := make([]int, n)
	for i := range ids {
		ids[i] = i
	}
	return Roster{IDs: ids}
}

// Len is the number of nodes.
func (r Roster) Len() int { return len(r.IDs) }

// Index finds a node by its id.
func (r Roster) Index(id int) (int, bool) { return slices.BinarySearch(r.IDs, id) }
