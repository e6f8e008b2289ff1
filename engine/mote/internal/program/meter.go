package program

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// The sections of a module, from the WebAssembly 1.0 specification, chapter 5.
const (
	customSection = iota
	typeSection
	importSection
	functionSection
	tableSection
	memorySection
	globalSection
	exportSection
	startSection
	elementSection
	codeSection
	dataSection
)

const (
	magic     = "\x00asm\x01\x00\x00\x00"
	fuelName  = "airsweep_fuel"
	depthName = "airsweep_depth"
	// A few bytes can ask wazero for much memory, so the module's size alone is no bound.
	maxItems  = 1 << 14 // entries of a section or a table, or locals of a function
	maxLocals = 1 << 20 // of all functions
	maxParams = 128
)

// meter rewrites a module so that each call and each turn of a loop burns a unit of fuel, and traps when none is
// left. A timeout would make a run depend on the machine, and costs wazero a goroutine for each call. A second
// gauge limits the depth of calls, or each mote's stack could grow to wazero's limit of tens of megabytes.
//
// It also checks every length against the bytes that remain, since wazero allocates before it looks.
func meter(module []byte) ([]byte, error) {
	rest, ok := bytes.CutPrefix(module, []byte(magic))
	if !ok {
		return nil, errors.New("it is not a WebAssembly module")
	}
	r, out := &reader{rest: rest}, []byte(magic)
	emit := func(id byte, count int, items []byte) {
		out = appendSized(append(out, id), append(binary.AppendUvarint(nil, uint64(count)), items...))
	}
	const gauges = "\x7f\x01\x41\x00\x0b" + "\x7f\x01\x41\x00\x0b" // two mutable i32s, at first 0
	globals, locals, previous := 0, uint64(0), byte(0)
	for len(r.rest) > 0 && r.err == nil {
		id, section := r.byte(), &reader{rest: r.sized()}
		if id == customSection || r.err != nil {
			continue
		}
		if id <= previous || id == startSection || id > dataSection {
			return nil, fmt.Errorf("it has a section, number %d, that a mote's program does not", id)
		}
		if previous < globalSection && id > globalSection {
			emit(globalSection, 2, []byte(gauges))
		}
		previous = id
		count := section.length()
		if count > maxItems {
			return nil, fmt.Errorf("its section number %d is over the limit of %d entries", id, maxItems)
		}
		items := slices.Clip(section.rest)
		var code []byte
		for i := 0; i < count && section.err == nil; i++ {
			if id == codeSection {
				code = appendSized(code, section.function(globals, &locals))
			} else {
				section.item(id)
			}
		}
		if len(section.rest) > 0 {
			section.fail(errDamaged)
		}
		switch r.err = section.err; id {
		case globalSection:
			globals = count
			emit(id, count+2, append(items, gauges...))
		case exportSection:
			for i, name := range []string{fuelName, depthName} {
				items = binary.AppendUvarint(append(appendSized(items, []byte(name)), 3), uint64(globals+i))
			}
			emit(id, count+2, items)
		case codeSection:
			emit(id, count, code)
		default:
			emit(id, count, items)
		}
	}
	return out, r.err
}

func appendSized(to, content []byte) []byte {
	return append(binary.AppendUvarint(to, uint64(len(content))), content...)
}

var errDamaged = errors.New("the module is damaged or cut short")

// A reader is empty after its first error, and then returns zeros.
type reader struct {
	rest []byte
	err  error
}

func (r *reader) fail(err error) {
	if r.rest = nil; r.err == nil {
		r.err = err
	}
}

func (r *reader) take(n int) []byte {
	if n > len(r.rest) {
		r.fail(errDamaged)
		return make([]byte, n)
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) byte() byte { return r.take(1)[0] }

// number reads an unsigned LEB128 number. It also serves to skip a signed one.
func (r *reader) number() (n uint64) {
	for shift := 0; shift < 70; shift += 7 {
		b := r.byte()
		if n |= uint64(b&0x7f) << shift; b < 0x80 {
			return n
		}
	}
	r.fail(errDamaged)
	return 0
}

// length reads a count of things that take at least a byte each.
func (r *reader) length() int {
	n := r.number()
	if n > uint64(len(r.rest)) {
		r.fail(errDamaged)
		return 0
	}
	return int(n)
}

func (r *reader) sized() []byte { return r.take(r.length()) }

func (r *reader) expect(b byte) {
	if r.byte() != b {
		r.fail(errors.New("it uses more than WebAssembly 1.0, or imports more than functions"))
	}
}

func (r *reader) limits() (least uint64) {
	hasMost, least := r.byte(), r.number()
	if hasMost != 0 {
		r.number()
	}
	return least
}

func (r *reader) numbers() {
	for range r.length() {
		r.number()
	}
}

func (r *reader) constant() {
	r.instruction(0)
	r.expect(0x0b)
}

func (r *reader) item(section byte) {
	switch section {
	case typeSection:
		if r.expect(0x60); len(r.sized()) > maxParams {
			r.fail(fmt.Errorf("a function is over the limit of %d parameters", maxParams))
		}
		r.sized()
	case importSection:
		r.sized()
		r.sized()
		r.expect(0)
		r.number()
	case functionSection:
		r.number()
	case tableSection:
		if r.expect(0x70); r.limits() > maxItems {
			r.fail(fmt.Errorf("its table is over the limit of %d entries", maxItems))
		}
	case memorySection:
		if r.limits() > maxPages {
			r.fail(fmt.Errorf("it needs more memory than the limit of %d KiB", maxPages*64))
		}
	case globalSection:
		r.take(2)
		r.constant()
	case exportSection:
		r.sized()
		r.byte()
		r.number()
	case elementSection:
		r.expect(0)
		r.constant()
		r.numbers()
	case dataSection:
		r.expect(0)
		r.constant()
		r.sized()
	}
}

// gauge returns code for a global: spend is "g -= 1; if g < 0 { unreachable }", and refund is "g += 1".
func gauge(global int) (spend, refund []byte) {
	get, set := binary.AppendUvarint([]byte{0x23}, uint64(global)), binary.AppendUvarint([]byte{0x24}, uint64(global))
	return slices.Concat(get, []byte{0x41, 1, 0x6b}, set, get, []byte{0x41, 0, 0x48, 0x04, 0x40, 0x00, 0x0b}),
		slices.Concat(get, []byte{0x41, 1, 0x6a}, set)
}

// function returns a function's body with the gauges in it. They are the globals after the module's own.
// It adds the function's locals to allLocals.
func (r *reader) function(globals int, allLocals *uint64) []byte {
	burn, _ := gauge(globals)
	descend, ascend := gauge(globals + 1)

	code := r.sized()
	body, locals := &reader{rest: code}, uint64(0)
	for range body.length() {
		locals += min(body.number(), maxItems+1)
		body.byte()
	}
	if locals > maxItems {
		body.fail(fmt.Errorf("a function is over the limit of %d variables", maxItems))
	}
	if *allLocals += locals; *allLocals > maxLocals {
		body.fail(fmt.Errorf("its functions together are over the limit of %d variables", maxLocals))
	}
	var out []byte
	copyRead := func(before, after []byte) {
		out = append(append(append(out, before...), code[:len(code)-len(body.rest)]...), after...)
		code = body.rest
	}
	for copyRead(nil, burn); len(body.rest) > 0; {
		switch body.instruction(globals) {
		case opLoop:
			copyRead(nil, burn)
		case opCall, opCallIndirect:
			copyRead(descend, ascend)
		default:
			copyRead(nil, nil)
		}
	}
	if body.err != nil {
		r.fail(body.err)
	}
	return out
}

const opLoop, opCall, opCallIndirect = 0x03, 0x10, 0x11

// instruction skips one instruction, and returns its opcode.
func (r *reader) instruction(globals int) byte {
	op := r.byte()
	switch {
	case op == 0x23 || op == 0x24: // global.get and set must not reach the gauges
		if r.number() >= uint64(globals) {
			r.fail(errDamaged)
		}
	case op >= 0x02 && op <= 0x04, op == 0x0c, op == 0x0d, op == 0x10, op >= 0x20 && op <= 0x22, op >= 0x3f && op <= 0x42:
		r.number() // blocks, branches, calls, locals, the memory's size and whole constants
	case op == 0x11, op >= 0x28 && op <= 0x3e: // indirect calls, loads and stores
		r.number()
		r.number()
	case op == 0x0e: // br_table
		r.numbers()
		r.number()
	case op == 0x43:
		r.take(4)
	case op == 0x44:
		r.take(8)
	case op <= 0x01, op == 0x05, op == 0x0b, op == 0x0f, op == 0x1a, op == 0x1b, op >= 0x45 && op <= 0xbf:
	default:
		r.fail(fmt.Errorf("it has an instruction, %#x, that WebAssembly 1.0 does not", op))
	}
	return op
}
