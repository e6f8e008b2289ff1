// Package program runs a mote's WebAssembly module in wazero. The module can reach nothing but its [Hardware].
//
// The other side of this interface is host.h in the nesC platform.
package program

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
)

// The limits of a module. Each is far beyond what a real mote has.
const (
	maxModule = 4 << 20
	maxPages  = 4          // of 64 KiB
	fuel      = 10_000_000 // calls and turns of loops in one task
	maxDepth  = 1000       // of calls within calls
	maxCalls  = 10_000     // to the hardware in one task
)

// A Kind of event wakes a program.
type Kind uint32

// The kinds. A link's four events follow its own number: started, stopped, sent and received.
const (
	Boot Kind = iota
	Task
	Alarm
	Sampled
	Radio
	Serial = Radio + 4
)

// Hardware is what a program drives. Slices are valid during the call only. An error ends the program.
type Hardware interface {
	Post(task uint32) error
	SetAlarm(ticks uint32)
	SetLEDs(lit uint8)
	Sample()
	Power(link Kind, on bool) error
	Send(link Kind, packet []byte, wantAck bool) error
	// Received is the packet that came with the present event.
	Received() []byte
	Seed() uint32
	Print(line []byte)
	Count(name []byte, amount int32) error
}

// A Program is a compiled module. It may be started from many goroutines.
type Program struct {
	runtime wazero.Runtime
	module  wazero.CompiledModule
}

const entry = "mote_run"

// Compile checks a module, and turns it into machine code.
func Compile(module []byte) (*Program, error) {
	if len(module) > maxModule {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", maxModule>>20)
	}
	metered, err := meter(module)
	if err != nil {
		return nil, err
	}
	ctx := context.Background()
	p := &Program{runtime: wazero.NewRuntimeWithConfig(ctx,
		wazero.NewRuntimeConfig().WithCoreFeatures(api.CoreFeaturesV1).WithMemoryLimitPages(maxPages))}
	if err := offerHardware(ctx, p.runtime); err != nil {
		return nil, err
	}
	if p.module, err = p.runtime.CompileModule(ctx, metered); err != nil {
		return nil, err
	}
	run := p.module.ExportedFunctions()[entry]
	if run == nil || !slices.Equal(run.ParamTypes(), words(3)) {
		return nil, errors.New("it is not a mote's program, as it does not export " + entry)
	}
	// A trial start finds imports that are not ours now, and not in each run.
	trial, err := p.Start(nil)
	if err != nil {
		return nil, err
	}
	trial.Close()
	return p, nil
}

func words(n int) []api.ValueType { return slices.Repeat([]api.ValueType{api.ValueTypeI32}, n) }

// An Instance is one mote's copy of a program, with its own memory.
type Instance struct {
	hardware    Hardware
	ctx         context.Context // carries the instance to the imported functions
	module      api.Module
	memory      api.Memory
	run         api.Function
	fuel, depth api.MutableGlobal
	stack       [3]uint64
	calls       int
	refusal     error
}

type instanceKey struct{}

// Start makes an instance, which the caller must close.
func (p *Program) Start(hardware Hardware) (*Instance, error) {
	in := &Instance{hardware: hardware}
	in.ctx = context.WithValue(context.Background(), instanceKey{}, in)
	module, err := p.runtime.InstantiateModule(in.ctx, p.module, wazero.NewModuleConfig().WithName("").WithStartFunctions())
	if err != nil {
		return nil, fmt.Errorf("it cannot start as a mote's program: %w", err)
	}
	in.module, in.run = module, module.ExportedFunction(entry)
	in.fuel = module.ExportedGlobal(fuelName).(api.MutableGlobal)
	in.depth = module.ExportedGlobal(depthName).(api.MutableGlobal)
	in.depth.Set(maxDepth)
	if in.memory = module.ExportedMemory("memory"); in.memory == nil {
		in.Close()
		return nil, errors.New("it is not a mote's program, as it does not export its memory")
	}
	return in, nil
}

// Close frees the instance.
func (in *Instance) Close() { _ = in.module.Close(in.ctx) } // it has no files that could fail to close

// Run handles one event, at a time in ticks, and returns when the program is done with it.
func (in *Instance) Run(kind Kind, argument, ticks uint32) error {
	in.fuel.Set(fuel)
	in.calls, in.stack = 0, [3]uint64{uint64(kind), uint64(argument), uint64(ticks)}
	err := in.run.CallWithStack(in.ctx, in.stack[:])
	switch {
	case err == nil:
		return nil
	case in.refusal != nil:
		return fmt.Errorf("the program was stopped: %w", in.refusal)
	case int32(in.depth.Get()) < 0:
		return fmt.Errorf("the program trapped: stack overflow, past the limit of %d calls within calls", maxDepth)
	case int32(in.fuel.Get()) < 0:
		return fmt.Errorf("the program never returned: a task passed the limit of %d calls and turns of loops", fuel)
	}
	cause, _, _ := strings.Cut(err.Error(), "\n")
	return fmt.Errorf("the program trapped: %s", strings.TrimPrefix(cause, "wasm error: "))
}

// require unwinds the module's stack, in the way that wazero provides, if there is an error.
func (in *Instance) require(err error) {
	if err != nil {
		in.refusal = err
		panic(err)
	}
}

func (in *Instance) bytes(at, size uint64) []byte {
	view, ok := in.memory.Read(uint32(at), uint32(size))
	if !ok {
		in.require(errors.New("it passed a pointer outside its memory"))
	}
	return view
}

// imports are the functions of host.h. Arguments come in s, and a result goes in s[0].
var imports = []struct {
	name            string
	params, results int
	call            func(in *Instance, s []uint64)
}{
	{"mote_post", 1, 0, func(in *Instance, s []uint64) { in.require(in.hardware.Post(uint32(s[0]))) }},
	{"mote_alarm", 1, 0, func(in *Instance, s []uint64) { in.hardware.SetAlarm(uint32(s[0])) }},
	{"mote_leds", 1, 0, func(in *Instance, s []uint64) { in.hardware.SetLEDs(uint8(s[0])) }},
	{"mote_sample", 0, 0, func(in *Instance, _ []uint64) { in.hardware.Sample() }},
	{"mote_power", 2, 0, func(in *Instance, s []uint64) { in.require(in.hardware.Power(Kind(s[0]), uint32(s[1]) != 0)) }},
	{"mote_send", 4, 0, func(in *Instance, s []uint64) {
		in.require(in.hardware.Send(Kind(s[0]), in.bytes(s[1], s[2]), uint32(s[3]) != 0))
	}},
	{"mote_take", 2, 1, func(in *Instance, s []uint64) {
		room, packet := in.bytes(s[0], s[1]), in.hardware.Received()
		if s[0] = 0; len(packet) <= len(room) {
			s[0] = uint64(copy(room, packet))
		}
	}},
	{"mote_seed", 0, 1, func(in *Instance, s []uint64) { s[0] = uint64(in.hardware.Seed()) }},
	{"mote_print", 2, 0, func(in *Instance, s []uint64) { in.hardware.Print(in.bytes(s[0], s[1])) }},
	{"mote_count", 3, 0, func(in *Instance, s []uint64) { in.require(in.hardware.Count(in.bytes(s[0], s[1]), int32(s[2]))) }},
}

func offerHardware(ctx context.Context, runtime wazero.Runtime) error {
	env := runtime.NewHostModuleBuilder("env")
	for _, f := range imports {
		env.NewFunctionBuilder().WithGoFunction(api.GoFunc(func(ctx context.Context, stack []uint64) {
			in := ctx.Value(instanceKey{}).(*Instance)
			if in.calls++; in.calls > maxCalls {
				in.require(fmt.Errorf("a task passed the limit of %d calls to the hardware, and may never return", maxCalls))
			}
			f.call(in, stack)
		}), words(f.params), words(f.results)).Export(f.name)
	}
	_, err := env.Instantiate(ctx)
	return err
}
