package stack

// Plain passes messages through unchanged and ignores triggers. Protocols embed it, and replace the methods
// that they need.
type Plain struct{ *Module }

// Start does nothing.
func (Plain) Start() {}

// Down sends the message on down.
func (p Plain) Down(msg *Message) { p.SendDown(msg) }

// Up sends the message on up.
func (p Plain) Up(msg *Message) { p.SendUp(msg) }

// Notify does nothing.
func (Plain) Notify(Trigger) {}

// Framing is a protocol that adds a header of a size on the way down, removes it on the way up, and does
// nothing else.
func Framing(size int) func(*Module) Protocol {
	return func(m *Module) Protocol { return framing{Plain{m}, size} }
}

type framing struct {
	Plain
	size int
}

func (f framing) Down(msg *Message) {
	f.Push(msg, nil, f.size)
	f.SendDown(msg)
}

func (f framing) Up(msg *Message) {
	if _, ok := f.Pop(msg); !ok {
		f.Drop(msg, NoProtocol)
		return
	}
	f.SendUp(msg)
}
