package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

var errInjected = errors.New("no space left on device")

// eachFault does an action once for every operation on disk that it takes, and makes that one fail.
// Then it does so again with all later ones failing too, cleaning up included, which is how a kill looks.
func eachFault(t *testing.T, setUp func() disk, act func(disk) error, after func(disk)) {
	for _, killed := range []bool{false, true} {
		for n := 1; ; n++ {
			d, count, failed := setUp(), 0, ""
			err := act(disk{dir: d.dir, before: func(operation, _ string) error {
				if count++; count == n {
					failed = operation
				} else if count < n || !killed {
					return nil
				}
				return errInjected
			}})
			if failed == "" {
				if check(t, err); n < 10 {
					t.Fatalf("only %d operations were tried", n)
				}
				break
			}
			if failed != "remove" && !errors.Is(err, errInjected) {
				t.Fatalf("operation %d, a %s, failed, and the result was %v", n, failed, err)
			}
			after(d)
		}
	}
}

func TestFaultsWhileRunning(t *testing.T) {
	shrink(t, 40, windowBytes)
	draft := sweepOf("size", 1, 2, 9) // the second point's run takes a part of its own
	want := must(contents(newStore(t, draft, 100).dir))
	eachFault(t,
		func() disk { return disk{dir: filepath.Join(t.TempDir(), "out")} },
		func(d disk) error { return complete(d, draft, 100) },
		func(d disk) {
			if s, err := Inspect(d.dir); !errors.Is(err, errNoManifest) && (err != nil || s.Damaged() != nil) {
				t.Fatalf("the store does not open, or is damaged: %v", err)
			}
			check(t, complete(d, draft, 100))
			wantContents(t, d.dir, want)
		})
}

func TestFaultsWhileCompacting(t *testing.T) {
	draft := sweepOf("size", 2, 3)
	original := newStore(t, draft, 1)
	check(t, writePart(original, draft, 1))
	want := must(contents(original.dir))
	eachFault(t,
		func() disk { return copyOf(t, original) },
		func(d disk) error { _, err := compact(t.Context(), d); return err },
		func(d disk) {
			wantContents(t, d.dir, want)
			if done := must(Compact(t.Context(), d.dir)); done.PartsAfter != 1 || storedRows(d, runsTable) != 2 {
				t.Fatalf("the next compaction gave %+v", done)
			}
		})
}

func TestFaultsWhileMerging(t *testing.T) {
	source := newStore(t, sweepOf("size", 1, 3), 1)
	want := must(contents(source.dir))
	eachFault(t,
		func() disk { return disk{dir: t.TempDir()} },
		func(d disk) error { _, err := merge(t.Context(), d, []string{source.dir}); return err },
		func(d disk) {
			must(Merge(t.Context(), d.dir, source.dir))
			wantContents(t, d.dir, want)
		})
}

// A kill cannot show a missing sync, which only a power cut would.
func TestEverythingIsSyncedAroundItsRename(t *testing.T) {
	unsynced, renames := map[string]bool{}, 0
	d := disk{dir: t.TempDir(), before: func(operation, path string) error {
		switch operation {
		case "create", "write":
			unsynced[path] = true
		case "sync":
			delete(unsynced, path)
		case "rename":
			if renames++; len(unsynced) > 0 {
				t.Errorf("%v are not synced before the rename to %s", unsynced, path)
			}
			unsynced[filepath.Dir(path)] = true
		}
		return nil
	}}
	check(t, complete(d, sweepOf("size", 2, 3), 100))
	if renames != 4 || len(unsynced) > 0 { // the input, the study, the manifest and the part
		t.Errorf("after %d renames, %v are not synced", renames, unsynced)
	}
}

func TestDamageIsNamedAndMended(t *testing.T) {
	draft := sweepOf("size", 2, 3)
	original := newStore(t, draft, 1)
	want := must(contents(original.dir))
	for _, name := range filesIn(original.dir) {
		if name == manifestName || filepath.Base(name) == textName || strings.HasPrefix(name, inputsName) {
			continue
		}
		data := must(os.ReadFile(original.path(name)))
		flipped := slices.Clone(data)
		flipped[len(data)/2+strings.IndexFunc(string(data[len(data)/2:]), func(r rune) bool { return r > ' ' })] ^= 1
		for kind, content := range map[string][]byte{"flipped": flipped, "cut": data[:len(data)-9], "empty": {}, "gone": nil} {
			d := copyOf(t, original)
			if check(t, os.Remove(d.path(name))); content != nil {
				check(t, os.WriteFile(d.path(name), content, 0o666))
			}
			if _, err := contents(d.dir); err == nil || !strings.Contains(err.Error(), d.path(filepath.Dir(name))) {
				t.Fatalf("%s %s: reading gave the error %v", name, kind, err)
			}
			check(t, complete(d, draft, 1))
			wantContents(t, d.dir, want)
			if strings.HasPrefix(name, partsName) {
				if done := must(Compact(t.Context(), d.dir)); len(done.Damaged) != 1 || !exists(d.path(filepath.Dir(name))) {
					t.Fatalf("%s %s: the damaged part was not left in place: %+v", name, kind, done)
				}
				wantContents(t, d.dir, want)
			}
		}
	}
}

func TestDamagedInputIsNamedAndMended(t *testing.T) {
	draft := sweepOf("size", 1, 1)
	d := newStore(t, draft, 1)
	check(t, os.WriteFile(d.path(inputsName, draft.Inputs[0].Hash()), []byte("x,y\n1,3\n"), 0o666))
	s := must(Open(d.dir))
	_, err := s.Input(s.Study(), "places.csv")
	wantError(t, err, "damaged")
	must(begin(t.Context(), d, draft))
	must(s.Input(s.Study(), "places.csv"))
}

func TestReaderFollowsACompaction(t *testing.T) {
	shrink(t, groupCells, 200)
	d := newStore(t, sweepOf("size", 6, 3, 4), 2)
	rows := 0
	check(t, must(Open(d.dir)).Rows(t.Context(), "nodes", []string{"node"}, nil, func(r *Rows) error {
		if rows += r.Len; r.Seed == 2 {
			must(Compact(t.Context(), d.dir))
		}
		return nil
	}))
	if rows != 6*7 {
		t.Errorf("read %d rows", rows)
	}
}

func TestCompactionsBesideReadersAndWriters(t *testing.T) {
	draft := sweepOf("size", 4, 3, 4)
	d := newStore(t, draft, 1)
	want := must(contents(d.dir))
	var group sync.WaitGroup
	for i := range 6 {
		group.Go(func() {
			for round := range 6 {
				var err error
				switch i % 3 {
				case 0:
					_, err = Compact(t.Context(), d.dir)
				case 1:
					err = writePart(d, draft, round)
				default:
					var got string
					if got, err = contents(d.dir); err == nil && got != want {
						err = fmt.Errorf("read\n%s", got)
					}
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
	wantContents(t, d.dir, want)
}

func TestShardsSetUpOneFolderAtOnce(t *testing.T) {
	draft, d := sweepOf("size", 1, 3), disk{dir: filepath.Join(t.TempDir(), "a", "b")}
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			if err := complete(d, draft, 1); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if studies := must(d.list(studiesName)); len(studies) != 1 || must(Open(d.dir)).Total().Done != 1 {
		t.Errorf("the studies are %v", studies)
	}
}

func TestOnlyStaleStagingIsCleared(t *testing.T) {
	d := newStore(t, sweepOf("size", 1, 3), 1)
	stale, fresh, old := must(d.stage()), must(d.stage()), time.Now().Add(-2*staleAfter)
	check(t, d.writeBytes(filepath.Join(fresh, "trace.parquet"), nil))
	check(t, errors.Join(os.Chtimes(stale, old, old), os.Chtimes(fresh, old, old)))
	must(Compact(t.Context(), d.dir))
	if exists(stale) || !exists(fresh) {
		t.Errorf("stale exists: %v; fresh exists: %v", exists(stale), exists(fresh))
	}
}
