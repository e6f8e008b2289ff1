package mesh

import (
	"context"
	"errors"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/space"
)

// A plan is the model's Scenario: one point's parameters, read and checked, and whatever its seeds share.
// It does not change once prepared.
type plan struct {
	config
	roster    space.Roster
	everyone  []int32
	placement *space.Placement
	placed    bool // false if a link file came without positions
	// positionsListed says that the study itself holds the positions, so an editor can change them.
	positionsListed bool
	measured        *radio.Links
	motion          *space.Motion
	mobile          []int32

	// settings has those of a new node, for each combination of roles.
	settings [1 << 4]Settings
	roles
	schedule, rules []change
	configurator    func() (Configurator, error)

	// shared is nil if the network depends on the seed or moves, and sharedRelays if the relays do.
	shared       *network
	sharedRelays []bool
}

// newPlan reads a point's values, and reports all that is wrong with them short of building the network.
func (m *model) newPlan(v engine.Values) (*plan, error) {
	p := &plan{config: readConfig(v)}
	timesErr := checkTimes(v)
	if err := p.readNodes(v); err != nil {
		return nil, errors.Join(timesErr, err)
	}
	base := readSettings(v)
	for i := range p.settings {
		s := &p.settings[i]
		*s = base
		s.Source, s.Relay, s.Friend, s.LowPower = i&1 != 0, i&2 != 0, i&4 != 0, i&8 != 0
	}
	var scheduleErr, rulesErr error
	p.schedule, scheduleErr = p.readChanges(v, "schedule")
	p.rules, rulesErr = p.readChanges(v, "adapt")
	if err := errors.Join(timesErr, scheduleErr, rulesErr, p.readRoles(v), p.readWorld(v)); err != nil {
		return nil, err
	}
	if err := m.plugIn(p, v); err != nil {
		return nil, err
	}
	p.laterSources = p.gains("source")
	if err := errors.Join(p.checkSchedule(), p.checkRoles(), p.checkGeometry()); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *plan) initialSettings(net *network, relays []bool, i int) *Settings {
	combination := 0
	for bit, has := range [...]bool{net.sources[i], relays[i], p.friends[i], !p.mayRelay[i]} {
		if has {
			combination |= 1 << bit
		}
	}
	return &p.settings[combination]
}

// readNodes finds which nodes there are: those of the link file if there is one, or else of the placement.
func (p *plan) readNodes(v engine.Values) (err error) {
	if p.measured, err = radio.NewLinks(v); err != nil {
		return err
	}
	if p.placement, err = space.NewPlacement(v); err != nil {
		return err
	}
	p.roster, p.placed = p.placement.Roster, p.measured == nil || v.Get("positions") != nil
	p.positionsListed = v.List("positions") != nil
	if links := p.measured; links != nil {
		switch have := p.roster; {
		case have.Len() != links.Len() && !p.placed:
			return engine.Invalid("nodes", "it is %d, but the link file has %d; leave nodes out", have.Len(), links.Len())
		case have.Len() != links.Len():
			return engine.Invalid("positions", "there are %d, but the link file has %d nodes", have.Len(), links.Len())
		case v.File("positions") != nil && !(slices.Equal(have.IDs, links.IDs) && slices.Equal(have.Names, links.Names)):
			return engine.Invalid("positions", "its nodes are not those of the link file; give both the same ids or names")
		}
		p.roster = links.Roster
	}
	p.everyone = make([]int32, p.roster.Len())
	for i := range p.everyone {
		p.everyone[i] = int32(i)
	}
	return nil
}

// readWorld reads the built-in mobility, channel, interference and radio.
func (p *plan) readWorld(v engine.Values) error {
	var motionErr, mediumErr error
	p.hardware = radio.NewProfile(v)
	if p.motion, motionErr = space.NewMotion(v, p.roster, p.placement.Area); motionErr == nil {
		p.mobile, motionErr = p.nodesNamed(v, "mobile")
	}
	if p.medium, mediumErr = radio.NewMedium(v); mediumErr == nil {
		p.interference, mediumErr = radio.NewInterference(v, p.medium)
	}
	return errors.Join(motionErr, mediumErr)
}

// checkGeometry refuses what a link file leaves without meaning.
func (p *plan) checkGeometry() error {
	switch {
	case p.measured != nil && !p.motion.Static():
		return engine.Invalid("mobility", "measured links cannot follow moving nodes; leave out links or mobility")
	case !p.placed && p.interference != nil:
		return engine.Invalid("interference", "a link file does not say where its nodes are; give positions too")
	}
	return nil
}

// fixed reports whether the network is the same for all seeds and all the time.
func (p *plan) fixed() bool {
	if p.measured != nil {
		return true
	}
	return !p.placement.Random() && !p.medium.Random() && p.motion.Static()
}

// share builds what does not depend on the seed.
func (p *plan) share() (err error) {
	if !p.fixed() {
		return nil
	}
	if p.shared, _, err = p.newNetwork(context.Background(), 0); err != nil {
		return err
	}
	switch p.strategy.(type) {
	case nil, centrality, dominatingSet:
		p.sharedRelays, err = p.pickRelays(p.shared, 0, p.eligibleAtStart())
	}
	return err
}
