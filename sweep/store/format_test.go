package store

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The stores in testdata were written by the first release, and must never be written again. Beside each
// is what it exported then. Every later release must read the same from them, and merge and compact them.
func TestStoresOfTheFirstRelease(t *testing.T) {
	for _, model := range []string{"command", "mesh", "mote", "wifi"} {
		dir, merged := filepath.Join("testdata", "format1", model), t.TempDir()
		must(Merge(t.Context(), merged, dir))
		must(Compact(t.Context(), merged))
		exports := must(filepath.Glob(dir + ".*.csv"))
		for _, s := range []*Store{must(Inspect(dir)), must(Inspect(merged))} {
			if s.Study().Schema.Name != model || s.Damaged() != nil || s.Total().Done == 0 || len(exports) == 0 {
				t.Fatalf("%s has %+v; damaged: %v", s.Dir(), s.Total(), s.Damaged())
			}
			for _, path := range exports {
				var got bytes.Buffer
				check(t, s.Export(t.Context(), &got, strings.Split(filepath.Base(path), ".")[1], "csv"))
				if !bytes.Equal(got.Bytes(), must(os.ReadFile(path))) {
					t.Errorf("%s no longer exports %s", s.Dir(), path)
				}
			}
		}
	}
}
