package devs

import (
	"errors"
	"fmt"
	"strings"
)

// A Coupled model is a set of models and the couplings between their ports and its own. The zero value is
// empty and ready. Mistakes in building one are reported, all together, by [NewSimulator].
type Coupled struct {
	node
	children  []Model
	couplings []coupling
	mistakes  []string
}

type coupling struct {
	from, to *socket
	plain    bool
}

func (c *Coupled) place() *node {
	c.coupled = c
	return &c.node
}

// Add makes a model a child. The order of adding settles ties.
func (c *Coupled) Add(name string, child Model) {
	if child == nil {
		c.mistakes = append(c.mistakes, fmt.Sprintf("%q is nil", name))
		return
	}
	n := child.place()
	for above := c.place(); above != nil; above = above.parent {
		if above == n {
			c.mistakes = append(c.mistakes, fmt.Sprintf("%q would contain itself", name))
			return
		}
	}
	if n.parent != nil {
		c.mistakes = append(c.mistakes, fmt.Sprintf("%q was already added, as %q", name, n.name))
		return
	}
	n.name, n.parent = name, c.place()
	c.children = append(c.children, child)
}

// Connect copies each message from one port to others. A coupling starts at an input of c or at a child's
// output, and ends at an output of c or at another child's input.
func Connect[T any](c *Coupled, from *Port[T], to ...*Port[T]) {
	for _, port := range to {
		if couple(c, from, port, true) {
			from.links = append(from.links, port)
		}
	}
}

// Translate is a coupling that changes each message for one destination, or suppresses it by returning false.
func Translate[T, U any](c *Coupled, from *Port[T], to *Port[U], f func(T) (U, bool)) {
	if couple(c, from, to, false) {
		from.Watch(func(message T) {
			if translated, ok := f(message); ok {
				to.carry(translated)
			}
		})
	}
}

// Route passes each message to the one port whose index pick returns, or to none if there is no such port.
// Unlike a Translate for each destination, its cost does not grow with their number.
func Route[T any](c *Coupled, from *Port[T], to []*Port[T], pick func(T) int) {
	sound := from != nil
	for _, port := range to {
		sound = couple(c, from, port, false) && sound
	}
	if sound {
		from.Watch(func(message T) {
			if i := pick(message); i >= 0 && i < len(to) {
				to[i].carry(message)
			}
		})
	}
}

func couple[T, U any](c *Coupled, from *Port[T], to *Port[U], plain bool) bool {
	if from == nil || to == nil {
		c.mistakes = append(c.mistakes, "a coupling has a nil port; make ports with Input and Output")
		return false
	}
	c.couplings = append(c.couplings, coupling{&from.socket, &to.socket, plain})
	return true
}

func (c *Coupled) check() error {
	mistakes := c.mistakes
	names := make(map[string]bool, len(c.children))
	for _, child := range c.children {
		switch name := child.place().name; {
		case name == "" || strings.Contains(name, "/"):
			mistakes = append(mistakes, fmt.Sprintf("the name %q is empty or has a slash", name))
		case names[name]:
			mistakes = append(mistakes, fmt.Sprintf("two models are called %q", name))
		default:
			names[name] = true
		}
	}
	seen := make(map[coupling]bool, len(c.couplings))
	for _, k := range c.couplings {
		if why := c.objection(k, seen[k]); why != "" {
			mistakes = append(mistakes, fmt.Sprintf("cannot couple %v to %v: %s", k.from, k.to, why))
		}
		seen[k] = true
	}
	var errs []error
	for _, mistake := range mistakes {
		errs = append(errs, fmt.Errorf("in %s: %s", c.Path(), mistake))
	}
	return errors.Join(errs...)
}

func (c *Coupled) objection(k coupling, repeated bool) string {
	self := c.place()
	near := func(s *socket) bool { return s.owner == self || s.owner.parent == self }
	switch {
	case !near(k.from) || !near(k.to):
		return "a port belongs neither to this model nor to one of its children"
	case k.from.input != (k.from.owner == self):
		return "a coupling starts at this model's input or at a child's output"
	case k.to.input == (k.to.owner == self):
		return "a coupling ends at this model's output or at a child's input"
	case k.from.owner == k.to.owner:
		return "a model may not be coupled to itself"
	case repeated && k.plain:
		return "they are coupled already"
	}
	return ""
}
