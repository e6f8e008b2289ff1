package main

import (
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/sweep/store"
)

func pinnedStudies(t *testing.T) (paths []string) {
	t.Helper()
	for _, model := range models() {
		if name := model.Schema().Name; name != "command" || runtime.GOOS != "windows" { // its program is a shell script
			paths = append(paths, filepath.Join("testdata", "pinned", name+".yaml"))
		}
	}
	return paths
}

// columns exports every table of a store, as cells by "table.column".
func columns(t *testing.T, dir string) map[string][]string {
	t.Helper()
	results, err := store.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	tables := []string{"runs"}
	for _, table := range results.Study().Schema.Tables {
		if table.Level <= results.Study().Log {
			tables = append(tables, table.Name)
		}
	}
	cells := map[string][]string{}
	for _, table := range tables {
		rows, err := csv.NewReader(strings.NewReader(airsweep(t, ".", "export", dir, "--table", table))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range rows[1:] {
			for i, name := range rows[0] {
				cells[table+"."+name] = append(cells[table+"."+name], row[i])
			}
		}
	}
	delete(cells, "runs.wall_ms")
	return cells
}

// contents sums up a store, a line for each column.
func contents(t *testing.T, dir string) string {
	t.Helper()
	var sums strings.Builder
	cells := columns(t, dir)
	for _, name := range slices.Sorted(maps.Keys(cells)) {
		sum := sha256.Sum256([]byte(strings.Join(cells[name], "\n")))
		fmt.Fprintf(&sums, "%s %d %x\n", name, len(cells[name]), sum[:6])
	}
	return sums.String()
}

// Each study in testdata/pinned has its sums in MODEL-REVISION.sums. A later release may add columns.
func TestResultsChangeOnlyWithTheRevision(t *testing.T) {
	for _, study := range pinnedStudies(t) {
		dir := t.TempDir()
		airsweep(t, ".", "run", study, "--out", dir)
		results, err := store.Open(dir)
		if err != nil {
			t.Fatal(err)
		}
		schema, now := results.Study().Schema, contents(t, dir)
		path := fmt.Sprintf("testdata/pinned/%s-%d.sums", schema.Name, schema.Revision)
		pinned, err := os.ReadFile(path)
		if err != nil {
			t.Errorf("%v\nfor a new revision, save this there:\n%s", err, now)
		}
		for line := range strings.Lines(string(pinned)) {
			if !strings.Contains(now, strings.TrimSpace(line)+"\n") {
				t.Errorf("%s differs from %s; if that is meant, raise the model's revision", strings.Fields(line)[0], path)
			}
		}
	}
}
