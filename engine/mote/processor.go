package mote

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/engine/mote/internal/program"
)

const (
	maxBacklog  = 256  // beyond this many waiting jobs, received packets are dropped
	maxJobs     = 4096 // TinyOS has at most 255 tasks, so only a broken module gets here
	maxCounters = 64
	maxLine     = 256
)

// A job waits in the task queue: a task that the program posted, or the one that a driver would post.
type job struct {
	kind     program.Kind
	argument uint32
	packet   Packet
}

// A linkDriver is the processor's side of the radio or the serial port.
type linkDriver struct {
	commands *devs.Port[Command]
	notices  *devs.Port[Notice]
	pending  []Command
}

// The processor runs one job at a time, in the order of posting. A job's code runs as the job starts, and what it
// asks of the hardware is output as it ends, so a task that posts itself for ever still lets time pass.
type processor struct {
	part
	setAlarm      *devs.Port[devs.Time]
	alarms        *devs.Port[struct{}]
	setLEDs       *devs.Port[uint8]
	sample        *devs.Port[struct{}]
	readings      *devs.Port[uint16]
	radio, serial linkDriver

	ctx            context.Context
	program        *program.Instance
	boot, taskTime devs.Time
	booted         bool
	queue          []job
	current        job
	ticks          uint64 // at the start of the current job
	counters       map[string]*int

	// What the current job has asked for.
	alarm               devs.Time
	lit                 uint8
	newAlarm, newLEDs   bool
	wantsSample, asleep bool
}

func newProcessor(ctx context.Context, site Site) (*processor, error) {
	code, err := compile(site.Values.Get("app"))
	if err != nil {
		return nil, err
	}
	dice := site.Stream("boot")
	p := &processor{
		part: part{site: site}, ctx: ctx,
		boot: dice.Between(0, site.Values.Duration("boot_window")), taskTime: site.Values.Duration("task_time"),
	}
	p.setAlarm, p.alarms = devs.Output[devs.Time](p, "set_alarm"), devs.Input[struct{}](p, "alarms")
	p.setLEDs = devs.Output[uint8](p, "set_leds")
	p.sample, p.readings = devs.Output[struct{}](p, "sample"), devs.Input[uint16](p, "readings")
	p.radio = linkDriver{commands: devs.Output[Command](p, "to_radio"), notices: devs.Input[Notice](p, "from_radio")}
	p.serial = linkDriver{commands: devs.Output[Command](p, "to_serial"), notices: devs.Input[Notice](p, "from_serial")}
	p.Hold("off", p.boot)
	p.program, err = code.Start(p)
	return p, err
}

func (p *processor) Output() {
	if p.newAlarm {
		p.setAlarm.Send(p.alarm)
	}
	if p.newLEDs {
		p.setLEDs.Send(p.lit)
	}
	if p.wantsSample {
		p.sample.Send(struct{}{})
	}
	for _, link := range [...]*linkDriver{&p.radio, &p.serial} {
		for _, command := range link.pending {
			link.commands.Send(command)
		}
	}
}

func (p *processor) Internal() {
	p.newAlarm, p.newLEDs, p.wantsSample = false, false, false
	p.radio.pending, p.serial.pending = p.radio.pending[:0], p.serial.pending[:0]
	if !p.booted {
		p.booted, p.queue = true, append(p.queue[:0], job{kind: program.Boot, argument: uint32(p.site.ID)})
		p.log(eventBoot, nil, "")
	}
	p.runNext()
}

func (p *processor) External(devs.Time) {
	if len(p.alarms.Messages()) > 0 && !slices.ContainsFunc(p.queue, func(j job) bool { return j.kind == program.Alarm }) {
		p.queue = append(p.queue, job{kind: program.Alarm})
	}
	for _, reading := range p.readings.Messages() {
		p.queue = append(p.queue, job{kind: program.Sampled, argument: uint32(reading)})
	}
	p.notice(program.Radio, p.radio.notices.Messages())
	p.notice(program.Serial, p.serial.notices.Messages())
	if p.asleep {
		p.runNext()
	}
}

// linkJobs has, for each kind of notice, the offset from the link's number and the argument that host.h gives it.
var linkJobs = [...]job{
	Started: {kind: 0}, Stopped: {kind: 1}, Received: {kind: 3},
	Sent: {kind: 2}, Acknowledged: {kind: 2, argument: 1}, Abandoned: {kind: 2, argument: 2},
}

func (p *processor) notice(link program.Kind, notices []Notice) {
	for _, n := range notices {
		if n.Kind == Received && len(p.queue) >= maxBacklog {
			p.log(engine.EventDrop, nil, "the task queue is full")
			continue
		}
		j := linkJobs[n.Kind]
		p.queue = append(p.queue, job{link + j.kind, j.argument, n.Packet})
	}
}

// A tick of TinyOS's millisecond clock is 1/1,024 s, which is this many half nanoseconds.
const tickHalves = 1_953_125

func (p *processor) runNext() {
	if p.asleep = len(p.queue) == 0; p.asleep {
		p.Hold("asleep", devs.Infinity)
		return
	}
	p.current = p.queue[0]
	p.queue = p.queue[:copy(p.queue, p.queue[1:])]
	p.ticks = 2 * uint64(p.Now()-p.boot) / tickHalves
	p.Hold("running", p.taskTime)
	// Tasks can be slow, so the simulator's own look at the context may come too seldom.
	err := p.ctx.Err()
	if err == nil {
		err = p.program.Run(p.current.kind, p.current.argument, uint32(p.ticks))
	}
	if err != nil {
		p.Fail(err)
	}
}

// The methods below are the program.Hardware.

func (p *processor) Post(task uint32) error {
	if len(p.queue) >= maxJobs {
		return fmt.Errorf("it posted more tasks than the limit of %d", maxJobs)
	}
	p.queue = append(p.queue, job{kind: program.Task, argument: task})
	return nil
}

func (p *processor) SetAlarm(ticks uint32) {
	p.newAlarm, p.alarm = true, p.boot+devs.Time(((p.ticks+uint64(ticks))*tickHalves+1)/2)
}

func (p *processor) SetLEDs(lit uint8) { p.newLEDs, p.lit = true, lit }
func (p *processor) Sample()           { p.wantsSample = true }
func (p *processor) Received() []byte  { return p.current.packet }

func (p *processor) Seed() uint32 {
	dice := p.site.Stream("program")
	return uint32(dice.Uint64())
}

func (p *processor) Power(link program.Kind, on bool) error {
	if on {
		return p.command(link, Command{Kind: Start})
	}
	return p.command(link, Command{Kind: Stop})
}

func (p *processor) Send(link program.Kind, packet []byte, wantAck bool) error {
	if err := Packet(packet).Check(); err != nil {
		return err
	}
	return p.command(link, Command{Send, slices.Clone(packet), wantAck})
}

func (p *processor) command(link program.Kind, c Command) error {
	driver := &p.radio
	switch {
	case link == program.Serial:
		driver = &p.serial
	case link != program.Radio:
		return errors.New("it named a link that is neither the radio nor the serial port")
	}
	if len(p.queue)+len(driver.pending) >= maxJobs {
		return fmt.Errorf("it has more commands unanswered than the limit of %d", maxJobs)
	}
	driver.pending = append(driver.pending, c)
	return nil
}

func (p *processor) Print(line []byte) {
	if p.site.Log != nil {
		p.log(eventPrintf, nil, strings.ToValidUTF8(string(line[:min(len(line), maxLine)]), "\uFFFD"))
	}
}

var counterName = regexp.MustCompile(`^[a-z0-9_]{1,40}$`)

func (p *processor) Count(name []byte, amount int32) error {
	total := p.counters[string(name)]
	if total == nil {
		switch {
		case !counterName.Match(name):
			return fmt.Errorf("a counter's name is 1 to 40 of a-z, 0-9 and _, not %.50q", name)
		case len(p.counters) == maxCounters:
			return errTooManyCounters
		case p.counters == nil:
			p.counters = map[string]*int{}
		}
		total = new(int)
		p.counters[string(name)] = total
	}
	*total += int(amount)
	return nil
}

var errTooManyCounters = fmt.Errorf("applications report more counters than the limit of %d", maxCounters)
