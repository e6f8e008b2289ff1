package workbench

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/studies"
	"github.com/airsweep/airsweep/sweep/study"
)

func TestSavingNeverOverwritesAChangeMadeElsewhere(t *testing.T) {
	b := newBench(t)
	b.put("a.yaml", tiny)
	mine := call[studyFile](b, "api/study?path=a.yaml", nil)
	mine.Text += "# mine\n"
	b.put("a.yaml", tiny+"# theirs\n")
	for _, attempt := range []studyFile{mine, {Path: "a.yaml", Text: mine.Text}} {
		if theirs := call[studyFile](b, "api/study", attempt); !theirs.Conflict || theirs.Text != tiny+"# theirs\n" || b.content("a.yaml") != theirs.Text {
			t.Fatalf("got %+v, and the file is %q", theirs, b.content("a.yaml"))
		}
	}
	mine.Version = call[studyFile](b, "api/study?path=a.yaml", nil).Version
	if saved := call[studyFile](b, "api/study", mine); saved.Conflict || b.content("a.yaml") != mine.Text {
		t.Errorf("knowing their version: %+v", saved)
	}
}

func TestSavingKeepsLineEndsModeAndLinks(t *testing.T) {
	b := newBench(t)
	b.put("real/a.yaml", "\ufeff"+strings.ReplaceAll(tiny, "\n", "\r\n"))
	target := filepath.Join(b.dir, "real/a.yaml")
	must(t, os.Chmod(target, 0o600))
	b.link("real/a.yaml", "link.yaml")
	before, err := os.Stat(target)
	must(t, err)
	file := call[studyFile](b, "api/study?path=link.yaml", nil)
	if file.Text != tiny {
		t.Errorf("opened as %q", file.Text)
	}
	for range 2 { // the version that one save returns is good for the next
		file.Text += "# more\n"
		file = call[studyFile](b, "api/study", file)
	}
	after, err := os.Stat(target)
	must(t, err)
	entries, _ := os.ReadDir(filepath.Dir(target))
	if after.Mode() != before.Mode() || len(entries) != 1 {
		t.Errorf("mode %v, beside %v", after.Mode(), entries)
	}
	if got := b.content("real/a.yaml"); got != strings.ReplaceAll(tiny+"# more\n# more\n", "\n", "\r\n") {
		t.Errorf("the line ends or the link were lost: %q", got)
	}
}

func TestAReaderNeverSeesHalfASave(t *testing.T) {
	b := newBench(t)
	b.put("a.yaml", tiny)
	reader, err := os.Open(filepath.Join(b.dir, "a.yaml"))
	must(t, err)
	defer reader.Close() //nolint:errcheck // only read
	if err := b.folder.write("a.yaml", []byte("new")); err != nil {
		t.Skipf("this system cannot replace an open file: %v", err)
	}
	seen := make([]byte, len(tiny))
	if _, err := reader.Read(seen); err != nil || string(seen) != tiny || b.content("a.yaml") != "new" {
		t.Errorf("the reader sees %q, %v", seen, err)
	}
}

func TestEveryExampleIsDrawnAndSavedWithItsInputs(t *testing.T) {
	b := newBench(t)
	examples := call[catalog](b, "api/catalog", nil).Examples
	if len(examples) == 0 || examples[0].Name != "quickstart" {
		t.Fatalf("the examples are %v", examples)
	}
	for _, example := range examples {
		file := call[studyFile](b, "api/study?example="+example.Name, nil)
		if len(call[picture](b, "api/layout", draft{Path: file.Path, Text: file.Text}).Devices) == 0 {
			t.Errorf("%s has an empty map", example.Name)
		}
		file.Path = "mine/" + file.Path
		b.expect(200, "api/study", file)
		original, _ := fs.ReadFile(studies.FS, example.Name+".yaml")
		_, err := study.Load(t.Context(), filepath.Join(b.dir, file.Path), models(), study.Options{Glance: true})
		if err != nil || b.content(file.Path) != string(original) {
			t.Errorf("%s, once saved: %v", example.Name, err)
		}
	}
}

func TestTheStartPageFindsStudiesAndResults(t *testing.T) {
	b := newBench(t)
	b.put("a.yaml", "# Mine\n"+tiny)
	b.put("sub/b.json", `{"model": "mesh", "parameters": {"positions": "../at.csv"}}`)
	b.put("at.csv", "0,0\n5,5\n")
	b.put("other.yaml", "colour: red\n")
	b.sweep(b.content("a.yaml"))
	c := call[catalog](b, "api/catalog", nil)
	if !slices.Equal(c.Studies, []entry{{"a.yaml", "mesh", "Mine"}, {"sub/b.json", "mesh", ""}}) || len(c.Results) != 1 || c.Results[0].Model != "mesh" {
		t.Errorf("studies %v, results %v", c.Studies, c.Results)
	}
	if file := call[studyFile](b, "api/study?results=results/a", nil); file.Path != "a.yaml" || file.Version == "" {
		t.Errorf("the results lead to %+v", file)
	}
	if got := call[picture](b, "api/layout", draft{Path: "sub/b.json", Text: b.content("sub/b.json")}); len(got.Devices) != 2 {
		t.Errorf("a study in a folder has the devices %v", got.Devices)
	}
}
