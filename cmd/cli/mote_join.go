package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/cmd/internal/live"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/devs/remote"
	"github.com/airsweep/airsweep/engine/mote"
	"github.com/airsweep/airsweep/engine/space"
	"github.com/airsweep/airsweep/internal/fault"
)

// maxGrid keeps a grid's connections within what a process may usually open.
const maxGrid = 1000

func (a *app) moteJoinCommand() *cli.Command {
	return &cli.Command{
		Name:  "join",
		Usage: "connect a mote, or a grid of them, to a server",
		Description: "It prints what happens at each mote, with the time since it joined.\n" +
			"In a grid, ids and ports count up from those given, row by row.\n\n" + example(
			"airsweep mote join --app base_station --serial-port 9002",
			"airsweep mote join --app sense --id 1 --position 50,0,2 --sensor-port 9101",
			"airsweep mote join --grid 3x3 --id 10"),
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "server", Value: moteServerAddress, Usage: "join the server at `[HOST:]PORT`"},
			&cli.StringFlag{Name: "app", Usage: "run `APP`: a module's path, blink, counter, sense or base_station", DefaultText: "counter"},
			&cli.StringFlag{Name: "name", Usage: "go by `NAME` in logs", DefaultText: "mote and the id"},
			&cli.IntFlag{Name: "id", Usage: "take `N` as TOS_NODE_ID"},
			&cli.StringFlag{Name: "position", Value: "0,0,0", Usage: "stand at `X,Y,Z`, in metres"},
			&cli.StringFlag{Name: "duty-cycle", Usage: "listen for this `SHARE` of the time", DefaultText: "1"},
			&cli.StringFlag{Name: "sensor-value", Usage: "have the sensor oscillate about `VALUE`", DefaultText: "random readings"},
			&cli.StringFlag{Name: "serial-port", Usage: "offer a TinyOS serial forwarder on `[HOST:]PORT`"},
			&cli.StringFlag{Name: "sensor-port", Usage: "take sensor readings, as decimal numbers, on `[HOST:]PORT`"},
			&cli.StringFlag{Name: "grid", Usage: "start `RxC` motes, in R rows of C"},
			&cli.Float64Flag{Name: "spacing", Value: 100, Usage: "set a grid's motes `METRES` apart"},
			&cli.BoolFlag{Name: "quiet", Usage: "print no events"},
			&cli.StringSliceFlag{Name: "set", Usage: "set a parameter of the application, sensor or transceiver, as `NAME=VALUE`"},
		}, liveLogFlags()...),
		Action: a.moteJoin,
	}
}

func (a *app) moteJoin(c *cli.Context) error {
	if _, err := arguments(c, 0, 0); err != nil {
		return err
	}
	server, err := live.Address(c.String("server"), 0)
	if err != nil {
		return fault.Inputf("--server: %w", err)
	}
	clients, err := moteClients(c)
	if err != nil {
		return err
	}
	log, closeLog, err := liveLog(c, a.stderr)
	if err != nil {
		return err
	}
	defer closeLog()
	if err := openMotePorts(c, clients); err != nil {
		return err
	}

	var printing sync.Mutex
	var motes sync.WaitGroup
	errs := make([]error, len(clients))
	for i, client := range clients {
		if client.Log = log; !c.Bool("quiet") {
			client.Events = func(e mote.Event) {
				printing.Lock()
				defer printing.Unlock()
				fmt.Fprintf(a.stdout, "%11.6f  %s  %s\n", e.At.Seconds(), client.Name, describeMoteEvent(e))
			}
		}
		motes.Go(func() {
			if errs[i] = client.Join(c.Context, server); errs[i] != nil && len(clients) > 1 && c.Err() == nil {
				log.Warn("ended", "id", client.ID, "why", errs[i])
			}
		})
	}
	motes.Wait()
	switch err := cmp.Or(errs...); {
	case errors.Is(err, syscall.ECONNREFUSED):
		return fmt.Errorf(`%w; start one with "airsweep mote server"`, err)
	case errors.Is(err, remote.ErrRefused):
		return fault.Input(err)
	default:
		return err
	}
}

func moteClients(c *cli.Context) ([]live.Client, error) {
	rows, columns, err := gridSize(c)
	if err != nil {
		return nil, err
	}
	origin, err := parsePosition(c.String("position"))
	if err != nil {
		return nil, err
	}
	first, spacing := c.Int("id"), c.Float64("spacing")
	if most := live.MaxID + 1 - rows*columns; first < 0 || first > most {
		return nil, fault.Inputf("--id is from 0 to %d", most)
	}
	if !(spacing >= 0 && spacing <= live.MaxCoordinate) {
		return nil, fault.Inputf("--spacing is from 0 to %.0f", live.MaxCoordinate)
	}
	values, err := joinValues(c)
	if err != nil {
		return nil, err
	}
	clients := make([]live.Client, rows*columns)
	for i := range clients {
		name := c.String("name")
		if name == "" || c.IsSet("grid") {
			name = cmp.Or(name, "mote") + strconv.Itoa(first+i)
		}
		step := space.Point{X: float64(i % columns), Y: float64(i / columns)}.Scale(spacing)
		clients[i] = live.Client{ID: first + i, Name: name, Position: origin.Add(step), Values: values}
	}
	return clients, nil
}

func joinValues(c *cli.Context) (engine.Values, error) {
	var pairs []string
	if c.IsSet("app") {
		pairs = append(pairs, "app="+strconv.Quote(c.String("app")))
	}
	if c.IsSet("duty-cycle") {
		pairs = append(pairs, "duty_cycle="+c.String("duty-cycle"))
	}
	if c.IsSet("sensor-value") {
		pairs = append(pairs, "sensor=oscillating", "sensor_value="+c.String("sensor-value"))
	}
	values, err := liveValues(c, pairs, "Application", "Sensor", "Transceiver")
	if err == nil && values.List("app") != nil {
		err = fault.Inputf("app is one application here; join again for another")
	}
	return values, err
}

func gridSize(c *cli.Context) (rows, columns int, err error) {
	if !c.IsSet("grid") {
		return 1, 1, nil
	}
	before, after, _ := strings.Cut(strings.ToLower(c.String("grid")), "x")
	rows, _ = strconv.Atoi(before)
	columns, _ = strconv.Atoi(after)
	switch {
	case rows < 1 || columns < 1:
		return 0, 0, fault.Inputf("--grid is rows and columns, such as 3x4, not %q", c.String("grid"))
	case rows > maxGrid/columns:
		return 0, 0, fault.Inputf("--grid %s is over the limit of %d motes", c.String("grid"), maxGrid)
	}
	return rows, columns, nil
}

func parsePosition(text string) (space.Point, error) {
	var xyz [3]float64
	parts := strings.Split(strings.Trim(text, "[] "), ",")
	for i, part := range parts {
		value, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		if err != nil || len(parts) < 2 || len(parts) > 3 || !(math.Abs(value) <= live.MaxCoordinate) {
			return space.Point{}, fault.Inputf("--position is X,Y or X,Y,Z, each within %.0f metres, not %q", live.MaxCoordinate, text)
		}
		xyz[i] = value
	}
	return space.Point{X: xyz[0], Y: xyz[1], Z: xyz[2]}, nil
}

// openMotePorts opens every client's ports, or none.
func openMotePorts(c *cli.Context, clients []live.Client) (err error) {
	for i := 0; i < len(clients) && err == nil; i++ {
		if c.IsSet("serial-port") {
			clients[i].Serial, err = listenAt(c, "serial-port", i)
		}
		if c.IsSet("sensor-port") && err == nil {
			clients[i].Sensor, err = listenAt(c, "sensor-port", i)
		}
	}
	if err != nil {
		for _, client := range clients {
			client.Close()
		}
	}
	return err
}

func describeMoteEvent(e mote.Event) string {
	words := []string{e.Kind}
	switch f := e.Frame; {
	case f == nil:
	case e.Kind != engine.EventTransmit:
		words = append(words, "from", strconv.Itoa(f.From))
	case f.To == mote.Broadcast:
		words = append(words, "to all")
	default:
		words = append(words, "to", strconv.Itoa(f.To))
	}
	if e.Detail != "" {
		quoted := strconv.Quote(e.Detail) // a program's text must not drive the terminal
		words = append(words, strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`))
	} else if e.Frame != nil {
		words = append(words, fmt.Sprintf("[% x]", e.Frame.Packet.Payload()))
	}
	return strings.Join(words, " ")
}
