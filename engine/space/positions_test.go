package space

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/airsweep/airsweep/engine"
)

func file(text string) *engine.File { return engine.NewFile("f.csv", []byte(text)) }

var spellings = map[string]string{
	"clean":                "node,x,y\n1,0.5,2\n2,1200.5,-3\n3,4,5.25\n",
	"no header":            "1 0.5 2\n2 1200.5 -3\n3 4 5.25",
	"title and no header":  "Floor 2\nMeasured in May 2026 by tape\n1 0.5 2\n2 1200.5 -3\n3 4 5.25",
	"title with x and y":   "Measured x and y by tape\n1 0.5 2\n2 1200.5 -3\n3 4 5.25",
	"unknown header":       "Nœud;Abscisse;Ordonnée\n1;0,5;2\n2;1200,5;-3\n3;4;5,25\n",
	"unknown id heading":   "Capteur,X,Y\n1,0.5,2\n2,1200.5,-3\n3,4,5.25\n",
	"spreadsheet":          "sep=;\r\nÉtage 2;;\r\n;;\r\nID;X (m);Y (m)\r\n1;0,5;2\r\n;;\r\n2;1 200,5;−3\r\n3;4;5,25\r\nTotal;1205;4,25\r\n",
	"shuffled":             "Y,room,Node ID,X\n5.25,hall,3,4\n2,\"a, \"\"b\"\"\nc\",1,0.5\n-3,Room #4,2,\"1,200.5\"\n",
	"comments":             "# where x and y were measured\n# id x y\n1 0.5 2 # by the door\n// moved\n2 1200.5 -3\n3 4 5.25\n",
	"reordered by comment": "# x y id\n0.5 2 1\n1200.5 -3 2\n4 5.25 3\n",
	"units":                "#,posX [cm],y_mm\n1,50,2000\n2,1.2005 km,-3000\n3,400,5250\n",
	"row of units":         "node\tx\ty\n\tcm\tm\n1\t50\t2\n2\t120050\t-3\n3\t400\t5.25\n",
	"aligned units":        "node  x (cm)  y\n0x01  50  2 m\n002  120050  -3 m\n3.0  400  5.25 m\n",
	"tabs that align":      "node\tx\ty\n1\t\t0.5\t2\n2\t1200.5\t-3\n3\t\t4\t\t5.25\n",
	"markdown":             "| node | x | y |\n|---|--:|--:|\n| 1 | 0.5 | 2 |\n| 2 | 1200.5 | -3 |\n| 3 | 4 | 5.25 |\n",
	"joined files":         "node,x,y,z\n1,0.5,2,\nnode,x,y,z\n2,1200.5,-3,0\n3,4,5.25\nExported by a tool\n",
	"quoted":               "\"node\",\"x\",\"y\"\n\"1\",\"0,5\",\"2\"\n\"2\",\"1200,5\",\"-3\"\n\"3\",\"4\",\"5,25\"\n",
}

func TestEveryWayOfSavingGivesTheSamePositions(t *testing.T) {
	const want = "[1 2 3] [{0.5 2 0} {1200.5 -3 0} {4 5.25 0}]"
	for name, text := range spellings {
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		legacy, _ := charmap.Windows1252.NewEncoder().String(strings.ReplaceAll(text, "−", "-"))
		for _, saved := range []string{text, "\ufeff" + text, wide, legacy, strings.ToUpper(strings.TrimPrefix(text, "sep=;"))} {
			if p, err := parsePositions(file(saved)); err != nil {
				t.Errorf("%s: %v", name, err)
			} else if got := fmt.Sprint(p.IDs, p.fixed); got != want {
				t.Errorf("%s: got %s", name, got)
			}
		}
	}
}

func TestPositionLayouts(t *testing.T) {
	for text, want := range map[string]string{
		"3,4\n5,6\n":                           "[0 1] [] [{3 4 0} {5 6 0}]",
		"0.5 1 2\n3 4 5\n":                     "[0 1] [] [{0.5 1 2} {3 4 5}]",
		"0 0 0\n1 0 0\n2 0 0\n":                "[0 1 2] [] [{0 0 0} {1 0 0} {2 0 0}]",
		"9 1 2 3\n4 5 6 7\n":                   "[4 9] [] [{5 6 7} {1 2 3}]",
		"floor,x,y\n1,2,3\n1,4,5\n":            "[0 1] [] [{2 3 0} {4 5 0}]",
		"node x,node y\n2,3\n":                 "[0] [] [{2 3 0}]",
		"n10,1,2\nN2,3,4\nHall,5,6\n":          "[0 1 2] [Hall N2 n10] [{5 6 0} {3 4 0} {1 2 0}]",
		"name\tx\ty\nLab 2\t1\t2\nLab 1\t3\t4": "[0 1] [Lab 1 Lab 2] [{3 4 0} {1 2 0}]",
	} {
		if p, err := parsePositions(file(text)); err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := fmt.Sprint(p.IDs, p.Names, p.fixed); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestDegreesBecomeMetres(t *testing.T) {
	points := place(t, settings{"positions": file("id,lat,lon\n1,60,10\n2,60.001,10\n3,60,10.001\n")}).Points(1)
	wantNear(t, "a thousandth of a degree north", points[1].Y, 111.2, 0.1)
	wantNear(t, "a thousandth of a degree east, at 60 north", points[2].X, 55.6, 0.1)
}

func TestPositionsAreDescribedAndParsedOnce(t *testing.T) {
	f := file(spellings["shuffled"])
	a, b := place(t, settings{"positions": f}), place(t, settings{"positions": f, "area_width": 5000})
	if want := "f.csv: read 3 nodes (1 to 3) over 1200 x 8.25 m, from line 2 on, as y, node, x"; a.Description != want {
		t.Errorf("got %q", a.Description)
	}
	if &a.fixed[0] != &b.fixed[0] || a.Area == b.Area {
		t.Error("two points must share the file's content, but not their areas")
	}
}

func TestBadPositionsAreRefusedWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "f.csv: the file holds no data",
		"\x00\x01\x02":                      "f.csv: this is not a text file",
		"node,x,y\n":                        "f.csv: the file has a header but no positions",
		"node,x,y\n1,2,3\n\n2,abc,3\n":      `f.csv:4: "abc" is not a number`,
		"1,abc,3\n2,2,3\n3,4,5\n":           `f.csv:1: "abc" is not a number`,
		"node,x,y\n1,2\n":                   "f.csv:2: the value of y is missing",
		"node,x,y\n1,NaN,2\n":               "f.csv:2: the value of x is missing",
		"node,x,y\n1,2,3\n01,4,5\n":         "f.csv:3: node 01 already has a position, on line 2",
		"node,x,y\n1,2,5,3,5\n":             "f.csv:2: the row has 5 values, but the table has 3 columns; with decimal commas",
		"node,x,y\n1,1e300,3\n":             "f.csv:2: 1e300 is beyond the limit",
		"node,x,y\n1,2 dB,3\n":              "f.csv:2: \"2 dB\" is in dB, which is not a length",
		"node,x,y\n-1,2,3\n":                `f.csv:2: "-1" is not a node`,
		"node,x,y\n1,2,3\n1O,4,5\n":         "f.csv:3: node \"1O\" follows node \"1\"",
		"node,x,y\n1,2,3\n#REF!,4,5\n":      "f.csv:3: node \"#REF!\"",
		"node;x;y\n1;2.5;3\n2;1,200;3\n":    `f.csv:3: the file has both "2.5" and "1,200"`,
		"10 0 1\n20 5 2\n35 5 3\n":          "f.csv:1: three columns may be node, x, y or x, y, z",
		"1 2 3 4 5\n":                       "f.csv:1: expected x and y",
		"id,lat,lon\n1,95,0\n":              "f.csv:2: longitude 0 and latitude 95",
		strings.Repeat("1 2\n", MaxNodes+1): "f.csv:100001: the limit is 100000 nodes",
	} {
		_, err := parsePositions(file(text))
		wantError(t, err, want)
	}
}

func FuzzPositions(f *testing.F) {
	for _, text := range spellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := parsePositions(file(text))
		if err != nil {
			wantError(t, err, "f.csv:")
			return
		}
		if p.Len() != len(p.fixed) || !slices.IsSorted(p.IDs) || len(slices.Compact(p.IDs)) != len(p.fixed) {
			t.Fatalf("ids %v for %v", p.IDs, p.fixed)
		}
		for _, point := range p.fixed {
			wantNear(t, "the distance from the origin", point.Distance(Point{}), 0, 2*farthest)
		}
	})
}
