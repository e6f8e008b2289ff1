package mesh

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/expr"
)

// A change is an entry of schedule or of adapt: some settings for some nodes, at a time or on a condition.
type change struct {
	path   string // such as "schedule[2]"
	at     time.Duration
	when   *expr.Expr
	nodes  []int32
	listed bool // the nodes were named, rather than left to mean all
	set    engine.Values
	values [len(settingNames)]any // nil where a setting stays
}

func (c *change) applyTo(s *Settings) {
	continuous := s.ScanWindow == s.ScanInterval
	for i, value := range &c.values {
		if value != nil {
			s.put(i, value)
		}
	}
	// As among the parameters, the window follows the interval unless it is set.
	if continuous && !c.set.Given("scan_window") {
		s.ScanWindow = s.ScanInterval
	}
}

// maxChanges bounds the entries of a list times the nodes that each applies to, and so the time to check it.
const maxChanges = 10_000_000

// readChanges reads schedule or adapt.
func (p *plan) readChanges(v engine.Values, name string) ([]change, error) {
	var changes []change
	var problems []error
	total := 0
	for i, record := range v.Records(name) {
		c := change{path: fmt.Sprintf("%s[%d]", name, i), listed: record.Given("nodes"), nodes: p.everyone}
		c.set = record.Get("set").(engine.Values)
		for k, setting := range settingNames {
			c.values[k] = c.set.Get(setting)
		}
		var err error
		if c.listed {
			c.nodes, err = p.indexes(c.path+".nodes", record.List("nodes"))
			problems = append(problems, err)
		}
		if total += len(c.nodes); total > maxChanges {
			return nil, engine.Invalid(c.path, "entries times their nodes come to more than the limit of %d", maxChanges)
		}
		if name == "schedule" {
			c.at = record.Duration("at")
		} else if c.when, err = expr.Condition(record.Text("when"), ruleVariables); err != nil {
			problems = append(problems, engine.Invalid(c.path+".when", "%v", err))
		}
		changes, problems = append(changes, c), append(problems, c.check())
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	return changes, errors.Join(problems...)
}

func (c *change) check() error {
	switch set := c.set; {
	case c.values == [len(settingNames)]any{}:
		return engine.Invalid(c.path+".set", "it sets nothing; give a setting, as in {relay: false}")
	case set.Bool("low_power") && (set.Bool("relay") || set.Bool("friend")):
		return engine.Invalid(c.path+".set", "a low-power node cannot be a relay or a friend")
	case set.Given("scan_interval") && set.Duration("scan_window") > set.Duration("scan_interval"):
		return windowTooLong(c.path+".set.scan_window", set.Duration("scan_window"), set.Duration("scan_interval"))
	}
	return checkHeartbeat(c.path+".set.heartbeat_interval", c.set.Duration("heartbeat_interval"))
}

func windowTooLong(path string, window, interval time.Duration) error {
	return engine.Invalid(path, "%v is longer than scan_interval, %v; shorten it or lengthen the interval", window, interval)
}

// checkSchedule plays the schedule through, to find entries that clash with what came before.
func (p *plan) checkSchedule() error {
	if len(p.schedule) == 0 {
		return nil
	}
	nodes := make([]Settings, len(p.everyone))
	for i := range nodes {
		nodes[i] = p.settings[0]
		nodes[i].LowPower = !p.mayRelay[i]
	}
	for i := range p.schedule {
		c := &p.schedule[i]
		wakeful := c.listed && (c.set.Bool("relay") || c.set.Bool("friend"))
		for _, id := range c.nodes {
			s := &nodes[id]
			switch c.applyTo(s); {
			case s.ScanWindow > s.ScanInterval:
				return windowTooLong(c.path+".set.scan_window", s.ScanWindow, s.ScanInterval)
			case s.LowPower && wakeful:
				return engine.Invalid(c.path+".set", "node %d is then a low-power node, which cannot be a relay or a friend; "+
					"set low_power: false too", p.roster.IDs[id])
			}
		}
	}
	return nil
}

// gains lists the nodes to which the schedule, a rule or a configurator may give a role.
func (p *plan) gains(role string) []int32 {
	if p.configurator != nil {
		return p.everyone
	}
	var lists [][]int32
	for _, c := range slices.Concat(p.schedule, p.rules) {
		if c.set.Bool(role) {
			lists = append(lists, c.nodes)
		}
	}
	return union(lists...)
}

func union(lists ...[]int32) []int32 {
	all := slices.Concat(lists...)
	slices.Sort(all)
	return slices.Compact(all)
}
