package mote

import (
	"fmt"
	"math"
	"regexp"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs"
	"github.com/airsweep/airsweep/internal/portable"
	"github.com/airsweep/airsweep/internal/sheet"
)

// A Sensor is a DEVS model that answers each request with one reading. No request comes while one is open.
type Sensor interface {
	devs.Model
	Ports() (requests *devs.Port[struct{}], readings *devs.Port[uint16])
}

type sensor struct {
	devs.Base
	requests *devs.Port[struct{}]
	readings *devs.Port[uint16]
	measure  func(now devs.Time) uint16
	delay    devs.Time
	reading  uint16
}

func newSensor(site Site) (Sensor, error) {
	measure, err := readingsOf(site)
	if err != nil {
		return nil, err
	}
	s := &sensor{measure: measure, delay: site.Values.Duration("sample_time")}
	s.requests, s.readings = devs.Input[struct{}](s, "requests"), devs.Output[uint16](s, "readings")
	return s, nil
}

func (s *sensor) Ports() (*devs.Port[struct{}], *devs.Port[uint16]) { return s.requests, s.readings }

func (s *sensor) Output()   { s.readings.Send(s.reading) }
func (s *sensor) Internal() { s.Passivate() }

func (s *sensor) External(devs.Time) {
	s.reading = s.measure(s.Now())
	s.Hold("sampling", s.delay)
}

// readingsOf returns the function of time that a site's sensor parameters describe.
func readingsOf(site Site) (func(now devs.Time) uint16, error) {
	v, dice := site.Values, site.Stream("sensor")
	if file := v.File("sensor"); file != nil {
		recorded, err := recordedReadings(file)
		next := -1
		return func(devs.Time) uint16 {
			next = (next + 1) % len(recorded)
			return recorded[next]
		}, err
	}
	if v.Text("sensor") == "random" {
		const levels = 1 << 12 // a mote's converter has 12 bits
		return func(devs.Time) uint16 { return uint16(dice.Intn(levels)) }, nil
	}
	if name := v.Text("sensor"); name != "oscillating" {
		return nil, fmt.Errorf("the sensor %s is not built in", name)
	}
	middle, period := float64(v.Int("sensor_value")), v.Duration("sensor_period")
	amplitude, shared := v.Get("sensor_amplitude").(float64)
	if !shared {
		amplitude = usualAmplitude(v)
	}
	phase := dice.Between(0, period)
	return func(now devs.Time) uint16 {
		sin, _ := portable.Sincos(2 * math.Pi * float64((now+phase)%period) / float64(period))
		return uint16(max(0, min(math.Round(middle+float64(amplitude*sin)), math.MaxUint16)))
	}, nil
}

type readingsKey struct{}

func recordedReadings(file *engine.File) ([]uint16, error) {
	return engine.Parsed(file, readingsKey{}, parseReadings)
}

var thousands = regexp.MustCompile(`^[1-9]\d?[.,]\d{3}$`)

// parseReadings takes a table's only column, or the one that is headed "reading" or "value".
func parseReadings(file *engine.File) ([]uint16, error) {
	table, err := sheet.Open(file.Name(), file.Bytes())
	if err != nil {
		return nil, err
	}
	find := func(labels []sheet.Label) int { return sheet.Column(labels, "reading", "readings", "value", "values") }
	column, from := 0, table.FirstData()
	labels, line := table.Header(func(labels []sheet.Label) bool { return find(labels) >= 0 })
	if labels != nil {
		column, from = find(labels), line+1
	}
	var readings []uint16
	for row := range table.Rows(from) {
		if labels == nil && len(row.Cells) > 1 {
			return nil, table.Errorf(row.Line, `there are several columns; head the one to replay "reading"`)
		}
		cell := row.Cell(column)
		if thousands.MatchString(cell) {
			return nil, table.Errorf(row.Line, "%s could be thousands or decimals; write readings as plain digits", cell)
		}
		value, _, err := table.Number(row.Line, cell)
		if err != nil {
			return nil, err
		}
		if !(value >= 0 && value <= math.MaxUint16) || value != math.Trunc(value) {
			return nil, table.Errorf(row.Line, "%.40s is not a reading, which is a whole number from 0 to 65535", cell)
		}
		readings = append(readings, uint16(value))
	}
	if len(readings) == 0 {
		return nil, table.Errorf(0, "there are no readings")
	}
	return readings, nil
}
