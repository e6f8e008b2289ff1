package radio

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

func file(text string) *engine.File { return engine.NewFile("f.txt", []byte(text)) }

func parse(text string, q quantity) (*Links, error) {
	return linkOptions{quantity: q}.parse(file(text))
}

// summary lists links as "from>to:value", by id.
func summary(l *Links) string {
	var words []string
	for _, e := range l.edges {
		words = append(words, fmt.Sprintf("%d>%d:%g", l.IDs[e.from], l.IDs[e.to], e.value))
	}
	return strings.Join(words, " ")
}

var linkSpellings = map[string]string{
	"list":            "from,to,rssi\n1,2,-50.5\n2,1,-61\n2,7,-90\n7,1,-8\n",
	"bare list":       "1 2 -50.5\n7 1 -8\n2 1 -61\n2 7 -90\n2 7 -90\n7 7 0\n",
	"spreadsheet":     "Mesures 2026;;\r\n;;\r\nÉmetteur;Récepteur;Puissance (dBm)\r\n1;2;-50,5\r\n2;1;-61\r\n1;7;\r\n2;7;−90\r\n7;1;-8\r\n;;\r\n",
	"more columns":    "RSSI mean,rssi std,rx_id,tx_power,tx_id\n-50.5,1,2,0,1\n-61,2,1,0,2\n-90,1,7,0,2\n-8,3,1,0,7\n",
	"node 1, node 2":  "node1\tnode2\tPath loss (dB)\n1\t2\t50.5\n2\t1\t61\n2\t7\t90\n7\t1\t8\n",
	"units in cells":  "1 2 -50.5 dBm\n2 1 -61 dBm\n2 7 -90dBm\n7 1 -8 dBm\n",
	"TOSSIM":          "gain\t1\t2\t-50.5\ngain\t2\t1\t-61\ngain\t2\t7\t-90\ngain\t7\t1\t-8\nnoise\t7\t-105\t4\n",
	"BabbleSim":       "# made by hand\n1 2: 50.5 # one to two, in dB\n2 1 : 61\n\n2\u00a07:90\n7 1: 8.00\n",
	"BabbleSim cells": "1;2:;50,5;\n2;1:;61;\n2;7:;90;\n7;1:;8;\n",
	"matrix":          ",1,2,7\n1,,-50.5,\n2,-61,,-90\n7,-8,,\n",
	"filled matrix":   "Survey\ntx\\rx;7;1;2\n2;-90;-61;0\n1;0;0;-50,5\n7;x;-8;NaN\n",
	"transposed":      "rx\\tx,1,2,7\n1,,-61,-8\n2,-50.5,,\n7,,-90,\n",
	"titled matrix":   "Attenuation between nodes\nid,1,2,7\n1,0,50.5,-\n2,61,0,90\n7,8,inf,0\n",
	"no corner":       "1 2 7\n1 - -50.5 -\n2 -61 - -90\n7 -8 - -\n",
	"markdown":        "| Tx / Rx | 1 | 2 | 7 |\n|---|---|---|---|\n| 1 | | -50.5 | |\n| 2 | -61 | | -90 |\n| 7 | -8 | | |\n",
	"fixed width": `
Tx ⟍ Rx    1      2      7
     +--------------------
   1 |        -50.5
   2 |   -61           -90
   7 |    -8
`,
	"flush left": `
     1      2      7
1:          -50.5
2:   -61           -90
7:   -8
`,
}

func TestEveryLayoutGivesTheSameLinks(t *testing.T) {
	for name, text := range linkSpellings {
		for _, saved := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"), strings.ToUpper(text)} {
			if l, err := parse(saved, auto); err != nil {
				t.Errorf("%s: %v", name, err)
			} else if got := summary(l); got != "1>2:-50.5 2>1:-61 2>7:-90 7>1:-8" {
				t.Errorf("%s: got %s", name, got)
			}
		}
	}
}

func TestLinkLayoutsAndQuantities(t *testing.T) {
	for _, c := range []struct {
		text string
		q    quantity
		want string
	}{
		{"0 1\n1 0\n", auto, "0>1:1 1>0:1"},
		{"0 1\n1 2\n2 0\n", auto, "0>1:1 1>2:1 2>0:1"},
		{"0 1 0.5\n1 2 0.25\n2 0 1\n", auto, "0>1:0.5 1>2:0.25 2>0:1"},
		{"0 1 0\n1 0 1\n0 1 0\n", auto, "0>1:1 1>0:1 1>2:1 2>1:1"},
		{"0,60,70,0\n60,0,0,0\n70,0,0,65\n0,0,65,0\n", attenuation, "0>1:-60 0>2:-70 1>0:-60 2>0:-70 2>3:-65 3>2:-65"},
		{",0.9,,\n0.8,,,\n,,,0.5\n,,0.4,\n", auto, "0>1:0.9 1>0:0.8 2>3:0.5 3>2:0.4"},
		{"0,1,2,3\n1,0,0.5,0\n2,0.4,0,0\n3,1,0,0\n", auto, "1>2:0.5 2>1:0.4 3>1:1"},
		{",A,B\nA,,0.9\nB,0.8,\n", auto, "0>1:0.9 1>0:0.8"},
		{"A B C\nA - 1 -\nB - - 0.5\nC - - -\n", auto, "0>1:1 1>2:0.5"},
		{"A,B\nB,C\n", auto, "0>1:1 1>2:1"},
		{"A,B,0.9\nB,A,0.8\n", auto, "0>1:0.9 1>0:0.8"},
		{"source,target\nhall,lab\n", auto, "0>1:1"},
		{"Source,Target,Type,Id,Weight\n1,2,Directed,0,0.5\n2,1,Directed,1,0\n", auto, "1>2:0.5"},
		{"a,b,PDR (%)\n1,2,1\n2,1,50\n", auto, "1>2:0.01 2>1:0.5"},
		{"1,2,95%\n2,1,50%\n", delivery, "1>2:0.95 2>1:0.5"},
		{"1,2,95\n2,1,50\n", percent, "1>2:0.95 2>1:0.5"},
		{"from,to,prr,rssi\n1,2,0.5,-90\n", gain, "1>2:-90"},
		{"from,to,prr,rssi\n1,2,0.5,-90\n", delivery, "1>2:0.5"},
		{"1 2: 0\n2 1: 60\n", auto, "1>2:-0 2>1:-60"},
	} {
		if l, err := parse(c.text, c.q); err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := summary(l); got != c.want {
			t.Errorf("%q: got %s, want %s", c.text, got, c.want)
		}
	}
}

func TestBadLinksAreRefusedWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"from,to,rssi\n":                      "f.txt: the file holds no links",
		"1,2,0.5\n2,1,60\n":                   "f.txt:2: it is not clear what 60 measures; set link_quantity",
		"from,to,loss\n1,2,0.1\n":             `f.txt:2: it is not clear what 0.1 measures under "loss"`,
		"from,to,distance\n1,2,0.5\n":         `under "distance"`,
		"from,to,snr\n1,2,-3\n":               `under "snr"`,
		"from,to,prr\n1,2,95\n":               "f.txt:2: 95 is outside the range of delivery",
		"1,2,-50\n2,1,-60\n2,3,70\n":          "f.txt:3: 70 is outside the range of rssi",
		"from,to,prr,rssi\n1,2,0.5,-90\n":     `f.txt:1: both "prr" and "rssi"`,
		"1,2,-50\n2,1,-60\n1,2,-51\n1,3,-9\n": "f.txt:3: the link from 1 to 2 has another value on line 1",
		"1 2 -50\n2 1 weak\n":                 `f.txt:2: "weak" is not a number`,
		"1 2 -50\n2 1\n":                      "f.txt:2: the row has 2 values",
		"1,2,-50 dBm\n2,1,5%\n":               `f.txt:2: "5%" is in %, but other values are in dBm`,
		"1 2 3 4 5\n2 1 3 4 5\n":              "f.txt:1: this is neither a square matrix nor a list",
		"gian 0 1 -50\ngain 1 0 -50\n":        `f.txt:1: expected "gain SENDER`,
		"gain 0 1 loud\ngain 1 0 -50\n":       `f.txt:1: "loud" is not a number`,
		"gain 0 1 -50\nnoise 0 105 4\n":       "f.txt:2: a noise floor of 105 dBm",
		"0 l: 50\n1 0: 50\n":                  `f.txt:1: expected "SENDER RECEIVER: ATTENUATION"`,
		",1,2,3\n1,,1\n2,1\n3,1\n4,1\n":       "f.txt:5: node 4 has a row but no column",
		",1,2,3\n1,,1\n2,1\n3,1\n2,1\n":       "f.txt:5: node 2 already has a row, on line 3",
		"id,1,2,3\n1,,1\n9,1\n3,1\n":          "f.txt:3: node 9 has a row but no column",
		",1,2,3\n1,,1,1,1\n2,1\n3,1\n":        "f.txt:2: the row has 4 values, but the matrix has 3 columns",
		"id 1 2 3\n1 -50 -60\n2 -50\n3 -60\n": "f.txt:2: the row has 2 values for 3 columns, and they do not line up",
		"0 1 1 1\n1 0 1\n1 1 0 1\n1 1 1 0\n":  "f.txt:2: the row has 3 values for 4 columns",
		",1,2,3\n1,,1,1\n2,1,,1\n":            "f.txt:1: node 3 has a column but no row",
	} {
		_, err := parse(text, auto)
		wantError(t, err, want)
	}
}

func links(t *testing.T, given settings) (*Links, string) {
	t.Helper()
	l, err := NewLinks(values(t, given))
	if err != nil {
		t.Fatal(err)
	}
	var heard []string
	for from := range l.Len() {
		for to, link := range l.From(from, medium(t, given)) {
			heard = append(heard, fmt.Sprintf("%d>%d:%.3g@%.4g", from, to, link.Delivery, link.Power))
		}
	}
	return l, strings.Join(heard, " ")
}

func TestMeasuredLinksFollowTheRadiosSettings(t *testing.T) {
	gains := file("gain 0 1 -98\ngain 1 0 -80\ngain 0 2 -110\ngain 1 2 -80\nnoise 2 -89 4\n")
	for want, given := range map[string]settings{
		"0>1:0.1@-98 1>0:1@-80 1>2:0.5@-80":   {"links": gains},
		"0>1:0.5@-96 1>0:1@-78 1>2:0.9@-78":   {"links": gains, "tx_power": 2},
		"0>1:0.9@-94 1>0:0.9@-94":             {"links": file(",0,1\n0,0,0.9\n1,0,0\n"), "link_mirror": true},
		"0>1:0.45@-94":                        {"links": file("0,1,0.9\n"), "prr": 0.5},
		"0>1:0.9@-94 1>0:0.9@-94 1>2:0.5@-96": {"links": file("from,to,prr\n0,1,0.9\n1,2,0.5\n2,1,0\n"), "link_mirror": true},
	} {
		if _, got := links(t, given); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestLinksAreDescribedAndParsedOnce(t *testing.T) {
	f := file(linkSpellings["filled matrix"])
	a, _ := links(t, settings{"links": f})
	if want := "f.txt: read 3 nodes (1 to 7) and 4 links (RSSI -90 to -8 dBm, when sent at 0 dBm; 2 one-way; 0 taken as no link) from a matrix"; a.Description != want {
		t.Errorf("got %q", a.Description)
	}
	if b, _ := links(t, settings{"links": f, "tx_power": 4}); a != b {
		t.Error("the file was parsed again")
	}
}

func FuzzLinks(f *testing.F) {
	for _, text := range linkSpellings {
		f.Add(text, false)
	}
	f.Add("0 1 0\n1 0 1\n0 1 0\n", true)
	m := medium(f, nil)
	f.Fuzz(func(t *testing.T, text string, mirror bool) {
		l, err := linkOptions{auto, mirror}.parse(file(text))
		if err != nil {
			wantError(t, err, "f.txt:")
			return
		}
		for from := range l.Len() {
			last := -1
			for to, link := range l.From(from, m) {
				if to <= last || to == from || to >= l.Len() || !(link.Delivery > 0 && link.Delivery <= 1) || !slices.IsSorted(l.IDs) {
					t.Fatalf("from %d to %d after %d: %+v", from, to, last, link)
				}
				last = to
			}
		}
	})
}

// BenchmarkLinkFile reads a million links. The baseline only cuts the same text into cells.
func BenchmarkLinkFile(b *testing.B) {
	const n = 1_000_000
	text := []byte("from,to,rssi\n")
	for i := range n {
		text = fmt.Appendf(text, "%d,%d,%.2f\n", i*7919%50_000, 50_000+i/50_000, -40-float64(i%5000)/100)
	}
	f := engine.NewFile("million.csv", text)
	b.Run("baseline", func(b *testing.B) {
		for b.Loop() {
			for line := range strings.Lines(string(text)) {
				if len(strings.Split(line, ",")) != 3 {
					b.Fatal(line)
				}
			}
		}
		b.ReportMetric(n*float64(b.N)/b.Elapsed().Seconds(), "links/s")
	})
	b.Run("parse", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if l, err := (linkOptions{quantity: auto}).parse(f); err != nil || len(l.edges) != n {
				b.Fatal(err)
			}
		}
		b.ReportMetric(n*float64(b.N)/b.Elapsed().Seconds(), "links/s")
	})
}
