package wifi_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/wifi"
)

// holder keeps what a node sends while it has no link, and lets it go a while after the link is back.
type holder struct {
	wifi.Plain
	wait    time.Duration
	release *wifi.Timer
	holding bool
	held    []*wifi.Message
}

func newHolder(m *wifi.Module, v engine.Values) wifi.Protocol {
	h := &holder{Plain: wifi.Plain{Module: m}, wait: v.Duration("hold_time")}
	h.release = m.Timer(func() {
		for _, msg := range h.held {
			h.SendDown(msg)
		}
		h.holding, h.held = false, nil
	})
	return h
}

func (h *holder) Down(msg *wifi.Message) {
	if !h.holding {
		h.SendDown(msg)
		return
	}
	h.held = append(h.held, msg)
	h.Count("packets_held", 1)
}

func (h *holder) Notify(t wifi.Trigger) {
	switch t.Event {
	case wifi.LinkDown:
		h.holding = true
		h.release.Cancel()
	case wifi.LinkUp:
		h.release.Set(h.wait)
	}
}

// A protocol between the transports and IPv6 saves the packets that a handover would lose.
// To use it in studies, pass the model to cli.Main.
func ExampleWithProtocol() {
	model := wifi.Model(wifi.WithProtocol(wifi.Definition{
		Name: "holder", Layer: wifi.NetworkLayer, New: newHolder,
		Params:  []engine.Param{{Name: "hold_time", Type: engine.Duration(0, time.Minute), Default: "1.1s", Help: "Wait after the link is back"}},
		Metrics: []engine.Metric{{Name: "packets_held", Bounds: engine.AtLeast(0), Help: "Packets that waited for a link"}},
	}))
	for _, protocols := range [][]string{{"udp", "ipv6", "mobile_ipv6"}, {"udp", "holder", "ipv6", "mobile_ipv6"}} {
		result, err := engine.Run(context.Background(), model, map[string]any{
			"l3_handover": "fast_ra",
			"mobile_nodes": []map[string]any{
				{"name": "walker", "position": []int{30, 40}, "waypoints": [][]int{{120, 40}}, "protocols": protocols},
			},
			"flows": []map[string]any{{"from": "walker", "to": "server"}},
		}, 1, engine.LogRuns)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.0f held, %.0f lost\n", result.Metric("packets_held"), result.Metric("lost_per_handover"))
	}
	// Output:
	// 0 held, 61 lost
	// 66 held, 0 lost
}
