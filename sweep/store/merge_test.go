package store

import (
	"os"
	"slices"
	"testing"
)

func TestMergeKeepsTheFirstStudyAndAllRuns(t *testing.T) {
	wide, narrow := sweepOf("size", 3, 1, 2), sweepOf("size", 3, 2)
	want := must(contents(newStore(t, wide, 100).dir))
	half, other, out := disk{dir: t.TempDir()}, newStore(t, narrow, 100), t.TempDir()
	must(begin(t.Context(), half, wide))
	check(t, writePart(half, wide, 0, 1, 2, 3))
	before := filesIn(other.dir)

	if merged := must(Merge(t.Context(), out, half.dir, other.dir)); merged.Copied != 2 {
		t.Errorf("got %+v", merged)
	}
	wantContents(t, out, want)
	if merged := must(Merge(t.Context(), out, out, half.dir, other.dir)); merged.Copied != 0 {
		t.Errorf("merging again gave %+v", merged)
	}
	if !slices.Equal(filesIn(other.dir), before) {
		t.Error("a source has changed")
	}
	if done := must(Compact(t.Context(), out)); done.Repeats != 1 || done.PartsBefore != 2 || done.PartsAfter != 1 {
		t.Errorf("compacting gave %+v", done)
	}
	wantContents(t, out, want)
	compacted := filesIn(out)
	if must(Compact(t.Context(), out)); !slices.Equal(filesIn(out), compacted) {
		t.Error("a tidy store was rewritten")
	}
}

func TestMergeMendsADamagedCopyAndSkipsADamagedSource(t *testing.T) {
	sound := newStore(t, sweepOf("size", 2, 1), 100)
	broken := copyOf(t, sound)
	check(t, os.Truncate(must(broken.census()).parts[0].path("nodes"), 10))
	if merged := must(Merge(t.Context(), t.TempDir(), broken.dir)); merged.Copied != 0 || len(merged.Damaged) != 1 {
		t.Errorf("got %+v", merged)
	}
	must(Merge(t.Context(), broken.dir, sound.dir))
	wantContents(t, broken.dir, must(contents(sound.dir)))
}

func TestMergeRefusesTwoModelsBeforeWriting(t *testing.T) {
	draft, schema := sweepOf("size", 1, 1), *toySchema
	first, out := newStore(t, draft, 1), t.TempDir()
	schema.Name, draft.Study.Schema = "other", &schema
	_, err := Merge(t.Context(), out, first.dir, newStore(t, draft, 1).dir)
	if wantError(t, err, "toy", "other"); len(must(os.ReadDir(out))) > 0 {
		t.Error("the folder was written to")
	}
}
