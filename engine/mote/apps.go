package mote

import (
	"embed"
	"errors"
	"fmt"
	"sync"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/mote/internal/program"
)

// The modules are built from the folders beside them.
//
//go:generate go run ../../cmd/airsweep mote build apps/blink -o apps/blink.wasm
//go:generate go run ../../cmd/airsweep mote build apps/counter -o apps/counter.wasm
//go:generate go run ../../cmd/airsweep mote build apps/sense -o apps/sense.wasm
//go:generate go run ../../cmd/airsweep mote build apps/base_station -o apps/base_station.wasm
//go:embed apps/*.wasm
var modules embed.FS

var builtInNames = []string{"blink", "counter", "sense", "base_station"}

var builtIn = sync.OnceValue(func() map[string]*engine.File {
	files := map[string]*engine.File{}
	for _, name := range builtInNames {
		module, _ := modules.ReadFile("apps/" + name + ".wasm") // it is embedded
		files[name] = engine.NewFile(name, module)
	}
	return files
})

type programKey struct{}

// compile returns the program for a value of app. Each is compiled once, when it is first wanted.
func compile(app any) (*program.Program, error) {
	file, _ := app.(*engine.File)
	if name, ok := app.(string); ok {
		file = builtIn()[name]
	}
	if file == nil {
		return nil, errors.New("one mote runs one application, not a list")
	}
	return engine.Parsed(file, programKey{}, func(f *engine.File) (*program.Program, error) {
		p, err := program.Compile(f.Bytes())
		if err != nil {
			return nil, fmt.Errorf("%s: %w; make a module with \"airsweep mote build\"", f.Name(), err)
		}
		return p, nil
	})
}
