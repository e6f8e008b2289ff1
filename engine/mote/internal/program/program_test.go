package program

import (
	"encoding/binary"
	"os"
	"slices"
	"strings"
	"testing"
)

// assemble makes a module that imports one function, as number 0, and whose mote_run, number 1, is code.
func assemble(from, name string, pages byte, code string) []byte {
	module := []byte(magic)
	add := func(id byte, content ...[]byte) { module = appendSized(append(module, id), slices.Concat(content...)) }
	text := func(s string) []byte { return appendSized(nil, []byte(s)) }
	add(typeSection, []byte("\x02\x60\x02\x7f\x7f\x00\x60\x03\x7f\x7f\x7f\x00"))
	add(importSection, []byte{1}, text(from), text(name), []byte{0, 0})
	add(functionSection, []byte{1, 1})
	add(memorySection, []byte{1, 0, pages})
	add(exportSection, []byte{2}, text(entry), []byte{0, 1}, text("memory"), []byte{2, 0})
	add(codeSection, []byte{1}, text("\x00"+code+"\x0b"))
	return module
}

func printing(code string) []byte { return assemble("env", "mote_print", 1, code) }

// bench is hardware that does nothing.
type bench struct{}

func (bench) Post(uint32) error             { return nil }
func (bench) SetAlarm(uint32)               {}
func (bench) SetLEDs(uint8)                 {}
func (bench) Sample()                       {}
func (bench) Power(Kind, bool) error        { return nil }
func (bench) Send(Kind, []byte, bool) error { return nil }
func (bench) Received() []byte              { return nil }
func (bench) Seed() uint32                  { return 1 }
func (bench) Print([]byte)                  {}
func (bench) Count([]byte, int32) error     { return nil }

func boot(module []byte) error {
	p, err := Compile(module)
	if err != nil {
		return err
	}
	in, err := p.Start(bench{})
	if err != nil {
		return err
	}
	defer in.Close()
	return in.Run(Boot, 0, 0)
}

func TestFaultsEndOnlyTheProgram(t *testing.T) {
	for _, c := range []struct {
		want   string
		module []byte
	}{
		{"trapped: unreachable", printing("\x00")},
		{"trapped: out of bounds", printing("\x41\x7f\x28\x02\x00\x1a")},
		{"never returned", printing("\x03\x40\x0c\x00\x0b")},
		{"stack overflow", printing("\x41\x00\x41\x00\x41\x00\x10\x01")},
		{"calls to the hardware", printing("\x03\x40\x41\x00\x41\x00\x10\x00\x0c\x00\x0b")},
		{"pointer outside", printing("\x41\x00\x41\x7f\x10\x00")},
		// It traps if growing by 4 pages is refused.
		{"trapped: unreachable", printing("\x41\x04\x40\x00\x41\x7f\x46\x04\x40\x00\x0b")},
		{"limit of 256 KiB", assemble("env", "mote_print", 5, "")},
		{"wasi_snapshot_preview1", assemble("wasi_snapshot_preview1", "path_open", 1, "")},
		{"damaged", printing("\x41\x01\x24\x00")}, // it sets the global that would be the fuel
		{"damaged", printing("")[:40]},
		{"WebAssembly 1.0", printing("\xfc\x0b\x00")},
		{"does not export mote_run", []byte(magic)},
	} {
		if err := boot(c.module); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func section(id byte, count int, item string) string {
	return string(appendSized([]byte{id}, append(binary.AppendUvarint(nil, uint64(count)), strings.Repeat(item, count)...)))
}

func TestSmallModulesCannotAskForMuchMemory(t *testing.T) {
	for want, sections := range map[string]string{
		"limit of 16384 entries":     section(globalSection, maxItems+1, "\x7f\x00\x41\x00\x0b"),
		"limit of 128 parameters":    section(typeSection, 1, "\x60\x81\x01"+strings.Repeat("\x7f", 129)+"\x00"),
		"limit of 1048576 variables": section(codeSection, 65, "\x06\x01\x80\x80\x01\x7f\x0b"), // 16,384 each
	} {
		if err := boot([]byte(magic + sections)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFuelIsForEachTask(t *testing.T) {
	// do { argument-- } while (argument)
	p, err := Compile(printing("\x03\x40\x20\x01\x41\x01\x6b\x22\x01\x0d\x00\x0b"))
	if err != nil {
		t.Fatal(err)
	}
	in, err := p.Start(bench{})
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close()
	for _, turns := range []uint32{fuel - 1, fuel - 1, fuel} { // the call takes one
		if err := in.Run(Task, turns, 0); (err == nil) != (turns < fuel) {
			t.Errorf("%d turns: %v", turns, err)
		}
	}
}

func FuzzModule(f *testing.F) {
	counter, err := os.ReadFile("../../apps/counter.wasm")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(counter)
	f.Add(printing("\x41\x00\x41\x04\x10\x00"))
	f.Fuzz(func(t *testing.T, module []byte) {
		if err := boot(module); err != nil && strings.Contains(err.Error(), "runtime error") {
			t.Fatal(err)
		}
	})
}
