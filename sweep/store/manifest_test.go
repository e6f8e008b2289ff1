package store

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/airsweep/airsweep/internal/fault"
)

func TestForeignFoldersAreRefusedAndUntouched(t *testing.T) {
	for name, content := range map[string]string{
		"thesis.tex":        "x",
		"inputs/places.csv": "x",
		"studies/mine.yaml": "x",
		manifestName:        `{"name": "a web page", "version": 3}`,
		"./" + manifestName: `{"format": 1, "model": "mesh", "study": "0123456789abcdef0123456789abcdef"}`,
	} {
		dir := t.TempDir()
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
		for _, out := range []string{dir, filepath.Join(dir, name)} {
			if _, err := Begin(t.Context(), out, sweepOf("size", 1, 1)); !fault.IsInput(err) || len(must(os.ReadDir(dir))) != 1 {
				t.Errorf("%s: got %v, and %v", out, err, filesIn(dir))
			}
		}
	}
}

func TestLitterDoesNotMakeAFolderForeign(t *testing.T) {
	d := disk{dir: t.TempDir()}
	check(t, os.WriteFile(d.path(".DS_Store"), nil, 0o666))
	check(t, complete(d, sweepOf("size", 1, 1), 1))
	check(t, os.WriteFile(d.path(partsName, ".DS_Store"), nil, 0o666))
	if s := must(Inspect(d.dir)); s.Damaged() != nil || !s.Owns(d.path(partsName, "x", "y")) || s.Owns(d.path("runs.csv")) {
		t.Errorf("damaged: %v", s.Damaged())
	}
}

func TestRemovingADamagedManifestLosesNothing(t *testing.T) {
	draft := sweepOf("size", 1, 1)
	d := newStore(t, draft, 1)
	check(t, os.RemoveAll(d.path(stagingName)))
	check(t, os.Truncate(d.path(manifestName), 20))
	_, err := Open(d.dir)
	wantError(t, err, "damaged", "remove that file")
	check(t, os.Remove(d.path(manifestName)))
	if !must(begin(t.Context(), d, draft)).Has(0, 0) {
		t.Error("the run is lost")
	}
}

func TestNewerFormatsAreRefused(t *testing.T) {
	draft := sweepOf("size", 1, 1)
	original := newStore(t, draft, 1)
	for _, name := range filesIn(original.dir) {
		if filepath.Ext(name) != ".json" {
			continue
		}
		d := copyOf(t, original)
		check(t, os.WriteFile(d.path(name), []byte(`{"format": 2, "model": {"now": "a map"}}`), 0o666))
		_, openErr := Open(d.dir)
		_, beginErr := Begin(t.Context(), d.dir, draft)
		_, mergeErr := Merge(t.Context(), t.TempDir(), d.dir)
		for _, err := range []error{openErr, beginErr, mergeErr} {
			if wantError(t, err, "format version 2", "newer", "upgrade"); !fault.IsInput(err) {
				t.Errorf("%s: %v is not marked as bad input", name, err)
			}
		}
		if !slices.Equal(filesIn(d.dir), filesIn(original.dir)) {
			t.Errorf("%s: the store was changed", name)
		}
	}
}

func TestWindowsLineEndsAndMarksAreNotDamage(t *testing.T) {
	d := newStore(t, sweepOf("size", 1, 1), 1)
	want := must(contents(d.dir))
	for _, name := range filesIn(d.dir) {
		if filepath.Ext(name) == ".json" {
			data := bytes.ReplaceAll(must(os.ReadFile(d.path(name))), []byte("\n"), []byte("\r\n"))
			check(t, os.WriteFile(d.path(name), append([]byte("\uFEFF"), data...), 0o666))
		}
	}
	wantContents(t, d.dir, want)
}

func FuzzManifest(f *testing.F) {
	d := newStore(f, sweepOf("size", 1, 1), 1)
	for _, name := range filesIn(d.dir) {
		if filepath.Ext(name) == ".json" {
			f.Add(must(os.ReadFile(d.path(name))))
		}
	}
	f.Add([]byte(`{"format": 1, "model": "toy", "study": "../../elsewhere"}`))
	f.Add([]byte(`{"schema": {"params": {"fields": [{"name": "x"}]}}, "seeds": {"count": 0}}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if m, err := parseManifest(data); err == nil && (m.Format != format || !filepath.IsLocal(m.Study)) {
			t.Errorf("accepted %+v", m)
		}
		_ = unseal(data, &part{})
		// A checksum would keep the fuzzer away from the content, so this goes round it.
		if v := new(version); decode(append([]byte(`{"format":1,`), bytes.TrimPrefix(data, []byte("{"))...), v) == nil &&
			v.check() == nil && v.Seeds.At(v.Seeds.Count-1) < v.Seeds.At(0) {
			t.Errorf("accepted the seeds %+v", v.Seeds)
		}
	})
}
