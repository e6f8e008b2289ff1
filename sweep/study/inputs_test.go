package study

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func packed(t *testing.T, data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	if _, err := w.Write(data); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestLoadFindsFilesBesideTheStudy(t *testing.T) {
	dir, elsewhere := t.TempDir(), t.TempDir()
	for path, data := range map[string][]byte{
		filepath.Join(dir, "my.study.yaml"): []byte("model: toy\nsweep: {nodes: [2, 3], positions: [a.gz, '.\\b.txt']}"),
		filepath.Join(dir, "a.gz"):          packed(t, []byte("1 2")),
		filepath.Join(dir, "b.txt"):         []byte("3 4"),
		filepath.Join(elsewhere, "c.txt"):   []byte("5 6"),
	} {
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(elsewhere)
	path := filepath.Join(dir, "my.study.yaml")
	s, err := Load(t.Context(), path, models, Options{})
	if err != nil {
		t.Fatal(err)
	}
	first := s.Point(0).Values.File("positions")
	if s.Name != "my.study" || string(first.Bytes()) != "1 2" || first != s.Point(2).Values.File("positions") || len(s.Freeze().Inputs) != 2 {
		t.Errorf("study %s has %q, and the inputs %v", s.Name, first.Bytes(), s.Freeze().Inputs)
	}
	s, err = Load(t.Context(), path, models, Options{Set: []string{"positions=c.txt"}})
	if err != nil || string(s.Point(0).Values.File("positions").Bytes()) != "5 6" {
		t.Errorf("a file in the working directory gives %v", err)
	}
	if _, err := parse(t, "model: toy", Options{Set: []string{"positions=c.txt"}}); err == nil {
		t.Error("Parse reads a file outside its file system")
	}
	for _, bad := range []string{dir, "absent.yaml"} {
		_, err := Load(t.Context(), bad, models, Options{})
		if problems := problemsOf(t, err); problems[0].File != bad {
			t.Errorf("%s gives %v", bad, err)
		}
	}
}

func TestGunzipRefusesDamageAndExcess(t *testing.T) {
	data := packed(t, make([]byte, 1<<20+1))
	if _, err := gunzip(data, 1<<20); err == nil || !strings.Contains(err.Error(), "the limit is 1 MiB") {
		t.Errorf("too much gives %v", err)
	}
	if _, err := gunzip(data[:len(data)-5], 2<<20); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("a short file gives %v", err)
	}
}
