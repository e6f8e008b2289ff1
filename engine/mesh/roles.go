package mesh

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/airsweep/airsweep/engine"
)

// maxFlows bounds the pairs of a source and a destination, each of which takes memory.
const maxFlows = 4_000_000

// roles says which nodes do what at the start, by index.
type roles struct {
	sources, laterSources []int32
	allSources            bool
	destinations          []int32 // nil if sinkBy picks one
	sinkBy                string
	groupAddress          bool
	listedStreams         []stream // from pairs and groups, in place of the above

	relays        []int32 // unless there is a strategy
	relaysListed  bool
	strategy      RelayStrategy
	relayFraction float64

	// searchesPaths says that the sink or the relays are picked by closeness or betweenness.
	searchesPaths bool

	lowPower          []int32
	mayRelay, friends []bool
}

// indexes turns a list of node ids into indexes, in the same order.
func (p *plan) indexes(path string, ids []any) ([]int32, error) {
	nodes := make([]int32, len(ids))
	for k, id := range ids {
		i, ok := p.roster.Index(id.(int))
		if !ok {
			all := p.roster.IDs
			return nil, engine.Invalid(path, "there is no node %d; the %d nodes have ids from %d to %d", id, len(all), all[0], all[len(all)-1])
		}
		nodes[k] = int32(i)
	}
	return nodes, nil
}

// nodesNamed reads a parameter that is a list of nodes or a word. Every word but "all" names none.
func (p *plan) nodesNamed(v engine.Values, name string) ([]int32, error) {
	if v.Text(name) == "all" {
		return p.everyone, nil
	}
	return p.indexes(name, v.List(name))
}

func (p *plan) readRoles(v engine.Values) error {
	var problems []error
	read := func(name string) []int32 {
		nodes, err := p.nodesNamed(v, name)
		problems = append(problems, err)
		return nodes
	}
	p.sources, p.allSources, p.groupAddress = read("sources"), v.Text("sources") == "all", v.Text("addressing") == "group"
	p.relays, p.relaysListed, p.lowPower = read("relays"), v.Text("relays") == "", read("low_power")
	p.strategy, p.relayFraction = builtInStrategy(v.Text("relays"), v.Int("relay_redundancy")), v.Number("relay_fraction")

	if v.Text("destinations") != "sink" {
		if p.destinations = read("destinations"); p.destinations != nil && len(p.destinations) == 0 {
			problems = append(problems, engine.Invalid("destinations", "the list is empty; name a node, or leave it out for the sink"))
		}
	} else if p.sinkBy = v.Text("sink"); p.sinkBy == "" {
		var err error
		p.destinations, err = p.indexes("sink", []any{v.Get("sink")})
		problems = append(problems, err)
	}

	p.mayRelay, p.friends = slices.Repeat([]bool{true}, len(p.everyone)), make([]bool, len(p.everyone))
	for _, id := range p.lowPower {
		p.mayRelay[id] = false
	}
	for _, id := range read("friends") {
		if p.friends[id] = p.mayRelay[id]; !p.friends[id] && v.Text("friends") != "all" {
			problems = append(problems, engine.Invalid("friends", "node %d is a low-power node, which cannot be a friend", p.roster.IDs[id]))
		}
	}
	problems = append(problems, p.readPairs(v), p.readGroups(v))
	byPaths := func(choice string) bool { return choice == "closeness" || choice == "betweenness" }
	p.searchesPaths = byPaths(v.Text("relays")) || byPaths(p.sinkBy) && len(p.listedStreams) == 0
	return errors.Join(problems...)
}

func (p *plan) readPairs(v engine.Values) error {
	for i, pair := range v.List("pairs") {
		path := fmt.Sprintf("pairs[%d]", i)
		ends, err := p.indexes(path, pair.([]any))
		if err != nil {
			return err
		}
		s, ok := newStream(ends[0], ends[1:], false)
		if !ok {
			return engine.Invalid(path, "node %d sends to itself; a pair is [source, destination]", p.roster.IDs[ends[0]])
		}
		p.listedStreams = append(p.listedStreams, s)
	}
	return nil
}

func (p *plan) readGroups(v engine.Values) error {
	flows := 0
	for i, group := range v.Records("groups") {
		path := fmt.Sprintf("groups[%d]", i)
		sources, sourcesErr := p.indexes(path+".sources", group.List("sources"))
		members, membersErr := p.indexes(path+".members", group.List("members"))
		if err := errors.Join(sourcesErr, membersErr); err != nil {
			return err
		}
		if flows += len(sources) * len(members); flows > maxFlows {
			return tooManyFlows(path)
		}
		before := len(p.listedStreams)
		for _, source := range sources {
			if s, ok := newStream(source, members, true); ok {
				p.listedStreams = append(p.listedStreams, s)
			}
		}
		if len(p.listedStreams) == before {
			return engine.Invalid(path, "it needs a source, and a member other than that source")
		}
	}
	return nil
}

func tooManyFlows(path string) error {
	return engine.Invalid(path, "sources times destinations is above the limit of %d; name fewer of either", maxFlows)
}

// checkRoles refuses roles that cannot work together.
func (p *plan) checkRoles() error {
	if (len(p.sources)+len(p.laterSources))*len(p.destinations) > maxFlows {
		return tooManyFlows("destinations")
	}
	if len(p.listedStreams) == 0 && len(p.sources) == 1 && !p.allSources && slices.Equal(p.sources, p.destinations) {
		return engine.Invalid("sources", "node %d is the only source and the only destination", p.roster.IDs[p.sources[0]])
	}
	for _, id := range p.relays {
		if p.relaysListed && !p.mayRelay[id] {
			return engine.Invalid("relays", "node %d is a low-power node, which cannot relay; take it out of relays or low_power", p.roster.IDs[id])
		}
	}
	if slices.Contains(p.friends, true) || len(p.gains("friend")) > 0 {
		return nil
	}
	const cause = "a low-power node needs a friend; list some nodes in friends, or write friends: all"
	if len(p.lowPower) > 0 {
		return engine.Invalid("low_power", cause)
	}
	for _, c := range slices.Concat(p.schedule, p.rules) {
		if c.set.Bool("low_power") {
			return engine.Invalid(c.path+".set.low_power", cause)
		}
	}
	return nil
}

// checkFriendsInRange refuses a low-power node that no friend could ever hear. Where that depends on
// the seed or the time, the metric friendless counts it instead.
func (p *plan) checkFriendsInRange() error {
	if len(p.lowPower) == 0 || !p.fixed() {
		return nil
	}
	net := p.newEmptyNetwork(0)
	if err := net.link(context.Background()); err != nil {
		return err
	}
	later := p.gains("friend")
	for _, id := range p.lowPower {
		if !slices.ContainsFunc(net.links.out.row(id), func(j int32) bool {
			return (p.friends[j] || contains(later, j)) && net.links.twoWay(id, j) > 0
		}) {
			return engine.Invalid("low_power", "node %d has no friend in range; add one of its neighbours to friends", p.roster.IDs[id])
		}
	}
	return nil
}
