package sheet

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The limits on a network.
const (
	MaxNodes = 100_000
	MaxID    = min(1<<53-1, math.MaxInt)
)

// Nodes collects the nodes that a file mentions, by number or by name. Each gets a slot, in order of appearance.
type Nodes struct {
	slots map[nodeKey]int32
	keys  []nodeKey
	names []string // as first spelt
}

type nodeKey struct {
	id   int
	name string // in lower case
}

// ID reads a node's number: a whole one, in decimal or as 0x1F.
func ID(cell string) (int, bool) {
	if id, err := strconv.Atoi(cell); err == nil {
		return id, 0 <= id && id <= MaxID
	}
	if digits, hex := strings.CutPrefix(strings.ToLower(cell), "0x"); hex {
		id, err := strconv.ParseUint(digits, 16, 64)
		return int(id), err == nil && id <= MaxID
	}
	n, ok := parseNumber(cell)
	return int(n.value), ok && n.unit == "" && n.value >= 0 && n.value <= MaxID && n.value == math.Trunc(n.value)
}

// Key returns the same text for all spellings of one node, and false if the cell cannot name one.
func Key(cell string) (string, bool) {
	if id, ok := ID(cell); ok {
		return strconv.Itoa(id), true
	}
	n, numeric := parseNumber(cell)
	return strings.ToLower(cell), cell != "" && (!numeric || n.unit != "")
}

// Add returns the slot of the node that a cell names, and whether it is new.
func (n *Nodes) Add(s *Sheet, line int, cell string) (slot int32, fresh bool, err error) {
	id, numbered := ID(cell)
	key := nodeKey{id: id}
	if !numbered {
		name, ok := Key(cell)
		if !ok {
			return 0, false, s.Errorf(line, "%.40q is not a node; expected a name, or a whole number from 0 to %d", cell, MaxID)
		}
		key = nodeKey{name: name}
	}
	if slot, known := n.slots[key]; known {
		return slot, false, nil
	}
	switch {
	case n.slots == nil:
		n.slots = map[nodeKey]int32{}
	case n.Numbered() != numbered:
		return 0, false, s.Errorf(line, "node %.40q follows node %.40q; give all nodes numbers, or all of them names", cell, n.names[0])
	case len(n.keys) == MaxNodes:
		return 0, false, s.Errorf(line, "the limit is %d nodes", MaxNodes)
	}
	slot = int32(len(n.keys))
	n.slots[key], n.keys, n.names = slot, append(n.keys, key), append(n.names, strings.Clone(cell))
	return slot, true, nil
}

// Numbered reports whether there are nodes, and they go by numbers.
func (n *Nodes) Numbered() bool { return len(n.keys) > 0 && n.keys[0].name == "" }

// IsRemark reports whether a row among numbered nodes is only words, such as a footer or a repeated header,
// or is a spreadsheet's row of totals.
func (n *Nodes) IsRemark(row Row) bool {
	if first := row.Cell(0); first != "" && isDigit(first[0]) {
		return false
	}
	return n.Numbered() && row.Numbers() == 0 || strings.EqualFold(row.Cell(0), "total")
}

// Name is how the file first spelt the node in a slot.
func (n *Nodes) Name(slot int32) string { return n.names[slot] }

var digitRun = regexp.MustCompile(`\d+`)

// Sort puts the nodes in order, and gives each slot's index in it. Named nodes get ids from 0, with n2 before n10.
func (n *Nodes) Sort() (ids []int, names []string, index []int32) {
	order, padded := make([]int32, len(n.keys)), make([]string, len(n.keys))
	for slot, key := range n.keys {
		order[slot] = int32(slot)
		padded[slot] = digitRun.ReplaceAllStringFunc(key.name, func(digits string) string {
			return strings.Repeat("0", max(20-len(digits), 0)) + digits
		})
	}
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(n.keys[a].id, n.keys[b].id), cmp.Compare(padded[a], padded[b]), cmp.Compare(n.keys[a].name, n.keys[b].name))
	})
	index = make([]int32, len(order))
	for i, slot := range order {
		if index[slot] = int32(i); n.Numbered() {
			ids = append(ids, n.keys[slot].id)
		} else {
			ids, names = append(ids, i), append(names, n.names[slot])
		}
	}
	return ids, names, index
}
