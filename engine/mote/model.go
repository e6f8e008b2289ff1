package mote

import (
	"errors"
	"fmt"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/space"
)

// Model returns the model "mote". It panics if a plug-in takes a name that is in use.
func Model(options ...Option) engine.Model { return &model{newSchema(options), slices.Clone(options)} }

type model struct {
	schema  *engine.Schema
	plugIns plugIns
}

func (m *model) Schema() *engine.Schema { return m.schema }

func (m *model) Check(v engine.Values) error {
	_, err := m.network(v)
	return err
}

func (m *model) Prepare(v engine.Values) (engine.Scenario, error) {
	n, err := m.network(v)
	if err != nil {
		return nil, err
	}
	n.assign()
	return n, nil
}

// A network is a point's motes, before a seed places and starts them.
type network struct {
	values    engine.Values
	plugIns   plugIns
	roster    space.Roster
	placement *space.Placement
	motion    *space.Motion
	notes     []string
	own       []engine.Values // each mote's
}

func (m *model) network(v engine.Values) (*network, error) {
	n := &network{values: v, plugIns: m.plugIns}
	if err := n.place(); err != nil {
		return nil, errors.Join(err, checkFiles("", v))
	}
	errs := []error{checkFiles("", v)}
	if apps := v.List("app"); len(apps) > n.roster.Len() {
		errs = append(errs, engine.Invalid("app", "%d applications are listed for %d motes", len(apps), n.roster.Len()))
	}
	for i, entry := range v.Records("motes") {
		path := fmt.Sprintf("motes[%d].", i)
		errs = append(errs, checkFiles(path, entry))
		for _, id := range entry.List("nodes") {
			if _, found := n.roster.Index(id.(int)); !found {
				errs = append(errs, engine.Invalid(path+"nodes", "there is no mote %d; the ids run from %d to %d",
					id, n.roster.IDs[0], n.roster.IDs[n.roster.Len()-1]))
				break
			}
		}
	}
	return n, errors.Join(errs...)
}

func (n *network) place() error {
	v := n.values
	medium, err := NewMedium(v, 0)
	if err != nil {
		return err
	}
	source := "nodes"
	if v.Get("positions") != nil {
		source = "positions"
	}
	if links := medium.measured; links != nil {
		n.notes, n.roster, source = append(n.notes, links.Description), links.Roster, "links"
		if v.Get("positions") == nil { // the map still needs somewhere to draw them
			v = v.With("nodes", links.Len())
		}
	}
	if n.placement, err = space.NewPlacement(v); err != nil {
		return err
	}
	if medium.measured == nil {
		n.roster = n.placement.Roster
	}
	switch count := n.roster.Len(); {
	case count > maxMotes:
		return engine.Invalid(source, "%d motes are more than the limit of %d", count, maxMotes)
	case n.roster.IDs[count-1] > maxID:
		return engine.Invalid(source, "the id %d is over the limit of %d, as TinyOS's addresses have 16 bits", n.roster.IDs[count-1], maxID)
	case n.placement.Len() != count:
		return engine.Invalid("positions", "there are %d positions for the %d motes of links", n.placement.Len(), count)
	}
	if n.motion, err = space.NewMotion(v, n.roster, n.placement.Area); err != nil {
		return err
	}
	if medium.measured != nil && !n.motion.Static() {
		return engine.Invalid("mobility", "measured links do not change as motes move; leave out links or mobility")
	}
	n.notes = append(n.notes, n.placement.Description, n.motion.Description)
	return nil
}

// checkFiles reads the modules and the sensor file of the point, or of an entry of motes.
func checkFiles(path string, v engine.Values) error {
	var errs []error
	check := func(path string, app any) {
		if _, isFile := app.(*engine.File); isFile {
			if _, err := compile(app); err != nil {
				errs = append(errs, engine.Invalid(path, "%v", err))
			}
		}
	}
	check(path+"app", v.Get("app"))
	for i, app := range v.List("app") {
		check(fmt.Sprintf("%sapp[%d]", path, i), app)
	}
	if file := v.File("sensor"); file != nil {
		if _, err := recordedReadings(file); err != nil {
			errs = append(errs, engine.Invalid(path+"sensor", "%v", err))
		}
	}
	return errors.Join(errs...)
}

// assign works out each mote's own values.
func (n *network) assign() {
	apps := n.values.List("app")
	for i := range n.roster.Len() {
		own := n.values
		if len(apps) > 0 {
			own = own.With("app", apps[min(i, len(apps)-1)])
		}
		n.own = append(n.own, own)
	}
	for _, entry := range n.values.Records("motes") {
		for _, id := range entry.List("nodes") {
			i, _ := n.roster.Index(id.(int))
			for name, value := range entry.Changed() {
				if name != "nodes" {
					n.own[i] = n.own[i].With(name, value)
				}
			}
		}
	}
}

// appName names a mote's application by nothing but its content.
func (n *network) appName(i int) string {
	if file := n.own[i].File("app"); file != nil {
		return file.Hash()[:12]
	}
	return n.own[i].Text("app")
}
