package mote

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/sim"
	"github.com/airsweep/airsweep/engine/space"
)

// start returns the medium with every mote where it is at time 0. The crowd moves the points.
func (n *network) start(seed int64) (*Medium, []space.Point, *space.Crowd, error) {
	medium, err := NewMedium(n.values, seed)
	if err != nil {
		return nil, nil, nil, err
	}
	points := n.placement.Points(seed)
	crowd := n.motion.Start(seed, points)
	for i, id := range n.roster.IDs {
		medium.Place(id, points[i])
	}
	return medium, points, crowd, nil
}

func (n *network) Run(ctx context.Context, seed int64, rec *engine.Recorder) error {
	medium, points, crowd, err := n.start(seed)
	if err != nil {
		return err
	}
	trace := newTrace(rec.Table("trace"), n.values.Bool("low_power_listening"))
	var motes []*Mote
	defer func() {
		for _, m := range motes {
			m.Close()
		}
	}()
	for i, id := range n.roster.IDs {
		site := Site{ID: id, Seed: seed, Values: n.own[i]}
		if trace != nil {
			site.Log = trace.add
		}
		m, err := newMote(ctx, site, n.plugIns)
		if err != nil {
			return err
		}
		if motes = append(motes, m); ctx.Err() != nil {
			return ctx.Err()
		}
		trace.move(0, id, points[i])
	}
	simulator, err := devs.NewSimulator(n.couple(medium, motes))
	if err != nil {
		return err
	}
	end, interval := n.values.Duration("duration"), n.values.Duration("update_interval")
	for at := interval; at < end && !n.motion.Static(); at += interval {
		if err := errors.Join(ctx.Err(), simulator.Run(ctx, at)); err != nil {
			return err
		}
		for _, i := range crowd.Advance(at) {
			medium.Place(n.roster.IDs[i], points[i])
			trace.move(at, n.roster.IDs[i], points[i])
		}
	}
	if err := simulator.Run(ctx, end); err != nil {
		return err
	}
	n.report(rec, medium, motes, end)
	return reportCounters(rec, motes)
}

func (n *network) couple(medium *Medium, motes []*Mote) *devs.Coupled {
	root := &devs.Coupled{}
	root.Add("medium", medium)
	antennas := make([]*devs.Port[Signal], len(motes))
	index := make([]int, n.roster.IDs[len(motes)-1]+1)
	for i, m := range motes {
		id := n.roster.IDs[i]
		root.Add("mote"+strconv.Itoa(id), m)
		devs.Connect(root, m.Frames, medium.Frames)
		antennas[i], index[id] = m.Signals, i
	}
	devs.Route(root, medium.Signals, antennas, func(s Signal) int { return index[s.To] })
	return root
}

func (n *network) report(rec *engine.Recorder, medium *Medium, motes []*Mote, end devs.Time) {
	for _, note := range n.notes {
		if note != "" {
			rec.Note(note)
		}
	}
	// A mote that moves into range during a packet's repeats gets one that was not meant for it.
	ratio := func(delivered, expected int) float64 { return float64(min(delivered, expected)) / float64(expected) }
	profile, rows := radio.NewProfile(n.values), rec.Table("nodes")
	var total Usage
	var energy, awake float64
	serial, life := 0, math.Inf(1)
	for i, m := range motes {
		u := m.transceiver.Usage(end)
		total.Sent += u.Sent
		total.Received += u.Received
		total.Delivered += u.Delivered
		total.Acknowledged += u.Acknowledged
		total.Collisions += u.Collisions
		serial += m.serial.sent
		used, on := profile.Energy(u.Times), float64(u.Times.Total()-u.Times.Sleep)/float64(end)
		energy, awake, life = energy+used, awake+on, min(life, profile.BatteryLife(u.Times))
		if s := medium.stations[i]; rows != nil {
			rows.Int(s.Node).Number(s.X).Number(s.Y).Number(s.Z).Text(n.appName(i)).Number(sim.Milliseconds(m.processor.boot)).
				Int(u.Sent).Int(u.Received).Number(ratio(u.Delivered, s.expected)).Int(u.Collisions).Number(used).Number(on).End()
		}
	}
	rec.Metric("sent", float64(total.Sent))
	rec.Metric("received", float64(total.Received))
	rec.Metric("pdr", ratio(total.Delivered, medium.expected))
	rec.Metric("collisions", float64(total.Collisions))
	rec.Metric("acknowledged", float64(total.Acknowledged))
	rec.Metric("serial_sent", float64(serial))
	rec.Metric("energy_mj", energy/float64(len(motes)))
	rec.Metric("radio_on", awake/float64(len(motes)))
	rec.Metric("battery_life_days", life)
}

func reportCounters(rec *engine.Recorder, motes []*Mote) error {
	totals := map[string]int{}
	for _, m := range motes {
		for name, count := range m.processor.counters {
			totals[name] += *count
		}
	}
	if len(totals) > maxCounters {
		return errTooManyCounters
	}
	for _, name := range slices.Sorted(maps.Keys(totals)) {
		rec.Metric("app_"+name, float64(totals[name]))
	}
	return nil
}
