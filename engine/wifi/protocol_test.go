package wifi

import (
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
)

// A greeter on device 0 greets device 1 once, and any greeter answers a greeting.
type greeter struct{ Plain }

func (g greeter) Start() {
	if g.Node() == 0 {
		g.Timer(func() { g.say(1, "hello") }).Set(6 * time.Second)
	}
}

func (g greeter) say(to int, word string) {
	msg := g.Message(to, 10)
	msg.Via = "udp"
	g.Push(msg, word, 2)
	g.SendDown(msg)
}

func (g greeter) Up(msg *Message) {
	if word, _ := g.Pop(msg); word == "hello" {
		g.say(msg.From, "welcome")
	} else {
		g.Count("answer_bytes", float64(msg.Size))
	}
}

func TestAnAddedServiceTalksToItsPeer(t *testing.T) {
	model := Model(WithProtocol(Definition{Name: "greeter", Layer: ServiceLayer, Metrics: []engine.Metric{{Name: "answer_bytes"}},
		New: func(m *Module, _ engine.Values) Protocol { return greeter{Plain{Module: m}} }}))
	for peer, want := range map[string]float64{"[udp, tcp, ipv6, greeter]": 10, "[udp, ipv6]": 0} {
		result, err := engine.Run(t.Context(), model, parameters(t, `{duration: 7s, hosts: [{name: server, subnet: home, protocols: `+peer+`}],
			mobile_nodes: [{name: walker, position: [30, 40], protocols: [udp, ipv6, mobile_ipv6, greeter]}]}`), 1, engine.LogRuns)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, result, "answer_bytes", want, want)
		expect(t, result, "pdr", 1, 1)
	}
}
