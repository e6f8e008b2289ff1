package workbench

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/cmd/internal/workbench/yamledit"
)

func TestAReviewCountsRunsAndPlacesMistakes(t *testing.T) {
	b := newBench(t)
	edit := func(value string) review {
		edits := []yamledit.Edit{{Op: yamledit.Set, Path: []string{"sweep", "scan_interval"}, Value: value}}
		return call[review](b, "api/review", draft{Path: "a.yaml", Text: tiny, Edits: edits, Point: 99})
	}
	if v := edit("[10ms, 20ms, 40ms]"); v.Points != 3 || v.Runs != 6 || v.Label != "scan_interval 40ms" || v.Defaults["scan_window"] != "40ms" {
		t.Errorf("got %+v", v)
	}
	v := edit("[10ms, 20]")
	if len(v.Problems) != 1 || v.Problems[0].Line != 5 || !slices.Equal(v.Problems[0].Path, []string{"sweep", "scan_interval", "1"}) || string(v.Tree) == "null" {
		t.Errorf("got %+v", v.Problems)
	}
	if v := call[review](b, "api/review", draft{Path: "a.yaml", Text: "model: [mesh"}); len(v.Problems) == 0 || string(v.Tree) != "null" {
		t.Errorf("for broken YAML: %+v", v)
	}
}

func TestTheTableIsSortedAcrossItsPages(t *testing.T) {
	b := newBench(t)
	dir := b.sweep("model: mesh\nseeds: 1\nparameters: {nodes: 2, duration: 2s}\nsweep: {spacing: {from: 1, to: 250, step: 1}}")
	first := func(query string) string {
		return call[summary](b, "api/summary?metrics=latency&dir="+dir+query, nil).Rows[0].Cells[0].Text
	}
	if got := []string{first("&sort=-1"), first("&sort=0&descending=1"), first("&sort=0&descending=1&page=1")}; !slices.Equal(got, []string{"1", "250", "50"}) {
		t.Errorf("the first rows have spacings %v", got)
	}
	// Far apart nothing arrives, and an undefined latency comes last either way.
	if up, down := first("&sort=1"), first("&sort=1&descending=1"); up != "1" || down != "1" {
		t.Errorf("by latency, the first rows have spacings %s and %s", up, down)
	}
	for _, query := range []string{"summary?page=x", "summary?metrics=nothing", "runs?point=250", "replay?run=zz", "replay/window?time=NaN"} {
		b.expect(400, "api/"+query+"&dir="+dir, nil)
	}
}

func TestStoppingTheServerKeepsFinishedRuns(t *testing.T) {
	b := newBench(t)
	dir := call[string](b, "api/sweep", draft{Path: "a.yaml", Text: "model: slow\nseeds: 2"})
	b.await(dir, func(p progress) bool { return p.Done == 1 })
	b.stop()
	if csv := b.cli("export", dir); strings.Count(csv, "\n") != 2 {
		t.Errorf("the stored runs are\n%s", csv)
	}
}

func TestATraceReachesThePageInWindows(t *testing.T) {
	b := newBench(t)
	dir := b.sweep("model: mesh\nseeds: 1\nlog: runs\nparameters: {duration: 20s}")
	run := fmt.Sprintf("?dir=%s&run=%s", dir, call[runList](b, "api/runs?dir="+dir, nil).Runs[0].ID)
	whole := call[struct{ Overview struct{ Events int } }](b, "api/replay"+run, nil).Overview.Events
	w := call[struct {
		From, Until float64
		Events      [][]any
	}](b, "api/replay/window"+run+"&time=9000", nil)
	if whole < 2*windowEvents || len(w.Events) != windowEvents || w.From > 9000 || w.Until <= 9000 {
		t.Errorf("of %d events, %d came, from %v until %v", whole, len(w.Events), w.From, w.Until)
	}
}
