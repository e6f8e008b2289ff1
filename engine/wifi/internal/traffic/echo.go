package traffic

import "github.com/airsweep/airsweep/engine/wifi/internal/stack"

// Echo returns ICMPv6's echo: it sends requests, answers those of others, and hands replies up.
func Echo(m *stack.Module) stack.Protocol { return echo{stack.Plain{Module: m}} }

type echo struct{ stack.Plain }

type echoHeader struct{ reply bool }

const echoSize = 8

func (e echo) Down(msg *stack.Message) {
	e.Push(msg, echoHeader{}, echoSize)
	e.SendDown(msg)
}

func (e echo) Up(msg *stack.Message) {
	switch h, ok := stack.Pop[echoHeader](msg); {
	case !ok:
		e.Drop(msg, stack.NoProtocol)
	case h.reply:
		e.SendUp(msg)
	default:
		msg.From, msg.To, msg.NextHop = msg.To, msg.From, msg.LastHop
		e.Push(msg, echoHeader{reply: true}, echoSize)
		e.SendDown(msg)
	}
}
