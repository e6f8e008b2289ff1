package yamledit

import (
	"encoding/json"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const sample = `# A study.
model: mesh   # the model

parameters:
  # How long.
  duration: 60s      # a minute
  positions:         # in metres
    - [0, 0]         # the door
    - [9, 0]
  walls: [[1, 2], [3, 4]]
  label: 'it''s é'   # quoted
  stations:
    - name: a
      position: [1, 1]

# The end.
`

func at(path string) []string { return strings.Fields(path) }

func TestAnEditChangesOnlyItsOwnText(t *testing.T) {
	for name, c := range map[string]struct {
		edit     Edit
		old, new string
	}{
		"scalar":         {Edit{Set, at("parameters duration"), "5s", nil}, "60s      #", "5s       #"},
		"quoted":         {Edit{Set, at("parameters label"), `"a: #b"`, nil}, `'it''s é'   #`, `"a: #b"     #`},
		"item":           {Edit{Set, at("parameters positions 0"), `["1.5", "-2"]`, nil}, "[0, 0]   ", "[1.5, -2]"},
		"flow item":      {Edit{Set, at("parameters walls 1 0"), "7", nil}, "[3, 4]", "[7, 4]"},
		"record field":   {Edit{Set, at("parameters stations 0 speed"), "2", nil}, "[1, 1]\n", "[1, 1]\n      speed: 2\n"},
		"new section":    {Edit{Set, at("sweep ttl"), "[1,2]", nil}, "[1, 1]\n", "[1, 1]\nsweep:\n  ttl: [1, 2]\n"},
		"append":         {Edit{Append, at("parameters positions"), "[[1,2],[3,4]]", nil}, "- [9, 0]\n", "- [9, 0]\n    - [1, 2]\n    - [3, 4]\n"},
		"append inline":  {Edit{Append, at("parameters walls"), "[[5,6]]", nil}, "[3, 4]]", "[3, 4], [5, 6]]"},
		"remove item":    {Edit{Remove, at("parameters positions 1"), "", nil}, "    - [9, 0]\n", ""},
		"remove first":   {Edit{Remove, at("parameters walls 0"), "", nil}, "[1, 2], ", ""},
		"remove last":    {Edit{Remove, at("parameters walls 1"), "", nil}, ", [3, 4]", ""},
		"remove at dash": {Edit{Remove, at("parameters stations 0 name"), "", nil}, "name: a\n      ", ""},
		"remove only":    {Edit{Remove, at("parameters stations 0"), "", nil}, "\n    - name: a\n      position: [1, 1]", " []"},
		"remove absent":  {Edit{Remove, at("sweep ttl"), "", nil}, "", ""},
		"retyped list":   {Edit{Set, at("parameters positions"), "[[0, 0], [8, 0], [1, 1]]", nil}, "- [9, 0]\n", "- [8, 0]\n    - [1, 1]\n"},
		"shortened list": {Edit{Set, at("parameters positions"), "[[9, 0]]", nil}, "    - [0, 0]         # the door\n", ""},
		"block to word": {Edit{Set, at("parameters positions"), "a.csv", nil},
			"         # in metres\n    - [0, 0]         # the door\n    - [9, 0]", " a.csv         # in metres"},
		"word to block": {Edit{Set, at("parameters duration"), "[{a: 1}]", nil}, " 60s      # a minute", "      # a minute\n    - {a: 1}"},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := Apply(sample, c.edit)
			if want := strings.Replace(sample, c.old, c.new, 1); err != nil || got != want {
				t.Errorf("got %v\n%s\nwant\n%s", err, got, want)
			}
		})
	}
}

func TestWholeTexts(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		edit Edit
		want string
	}{
		"a move takes its comment along, and empties a section": {
			"model: m\nparameters:\n  # hops\n  ttl: 5  # why\n", Edit{Set, at("sweep ttl"), "[5]", at("parameters ttl")},
			"model: m\nsweep:\n  ttl: [5]  # why\n  # hops\n"},
		"an empty section": {"parameters:  # none\nseeds: 3", Edit{Set, at("parameters a"), "1", nil}, "parameters:\n  a: 1  # none\nseeds: 3"},
		"a retyped map":    {"a:\n  x: 1 # one\n  y: 2\n", Edit{Set, at("a"), "{x: 3, z: 4}", nil}, "a:\n  x: 3 # one\n  z: 4\n"},
		"no last line end": {"a: 1", Edit{Set, at("b"), "2", nil}, "a: 1\nb: 2"},
		"JSON stays JSON": {`{"model": "mesh"}`, Edit{Set, at("parameters a"), "[1, 2s]", nil},
			`{"model": "mesh", "parameters": {"a": [1, "2s"]}}`},
		"an alias becomes a copy": {"a: &x [1, 2] # one\nb: *x\n", Edit{Set, at("b 0"), "3", nil}, "a: &x [1, 2] # one\nb: [3, 2]\n"},
		"folded text":             {"# top\na: >\n  x\n  y\nb: 1 # one\n", Edit{Set, at("a"), "z", nil}, "# top\na: z\nb: 1 # one\n"},
	} {
		if got, err := Apply(c.text, c.edit); err != nil || got != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestBadEditsAreRefused(t *testing.T) {
	for _, edit := range []Edit{
		{Set, nil, "1", nil}, {Set, at("a"), "[1,", nil}, {Set, at("b 5"), "1", nil}, {Append, at("a"), "[1]", nil},
		{"swap", at("a"), "1", nil}, {Remove, at("a"), "", nil}, {Set, at("a"), "[&y 1, *y]", nil},
	} {
		if got, err := Apply("a: &x 1\nb: [*x]\n", edit); err == nil {
			t.Errorf("%v gave %q", edit, got)
		}
	}
}

func TestAnyTextSurvivesAsAValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		word := rapid.StringOf(rapid.RuneFrom([]rune("a1 -.:#,[]{}'\"\\*&!%\né<null"))).Draw(t, "word")
		value, _ := json.Marshal([]string{word})
		text, err := Apply(sample, Edit{Set, at("parameters duration"), string(value), nil})
		if err != nil {
			t.Fatal(err)
		}
		got, _ := JSON(text)
		want, _ := JSON(sample)
		if string(got) != strings.Replace(string(want), `"60s"`, string(value), 1) || !strings.Contains(text, "# a minute") {
			t.Fatal(text)
		}
	})
}

func TestJSONKeepsOrderAndSpelling(t *testing.T) {
	const want = `{"z":["010","no"],"a":{"b":null,"c":["010","no"]}}`
	if got, err := JSON("z: &x [010, no]\na: {b: , c: *x}"); string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
	if _, err := JSON("a: &x [*x, *x]"); err == nil {
		t.Error("an alias may hold itself")
	}
}

func FuzzApply(f *testing.F) {
	f.Add(sample, "parameters positions 0", "[1, 2]")
	f.Add("a: &x {b: \"c\"}\nd: *x", "d b", "e")
	f.Fuzz(func(t *testing.T, text, path, value string) {
		for _, op := range []Op{Set, Append, Remove} {
			if got, err := Apply(text, Edit{op, at(path), value, at("a")}); err == nil {
				if _, err := parse(got); err != nil {
					t.Errorf("%s left %q: %v", op, got, err)
				}
			}
		}
	})
}
