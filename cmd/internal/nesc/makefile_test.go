package nesc

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func read(text string) (App, error) {
	m, err := parseMakefile([]byte(text))
	if err != nil {
		return App{}, err
	}
	return m.app(".", "tree")
}

func TestMakefiles(t *testing.T) {
	for _, name := range []string{"CFLAGS", "PFLAGS"} {
		t.Setenv(name, "")
	}
	for text, want := range map[string]string{
		"COMPONENT=A": `A []`,
		"\uFEFFCOMPONENT = A # top\r\nCFLAGS += -DX \\\r\n\t-DY=2\r\n#CFLAGS += -DZ\r\n":                     `A ["-DX" "-DY=2"]`,
		"COMPONENT ?= A\nCOMPONENT ?= B\nCFLAGS = -DN=${N}\nPFLAGS := -DM=$(N)\nN = 3":                       `A ["-DN=3" "-DM="]`,
		`COMPONENT=A` + "\n" + `CFLAGS += -DS=\"x\" '-DT="a b"' "-DU=\"u\"" -I$(TOSDIR)/lib`:                 `A ["-DS=\"x\"" "-DT=\"a b\"" "-DU=\"u\"" "-I%T/lib"]`,
		"ifeq ($(PLATFORM),telosb)\nCOMPONENT=T\nelse ifndef NO_SUCH\nCOMPONENT=A\nelse\nCOMPONENT=B\nendif": `A []`,
		"COMPONENT=A\nMSG_SIZE=50\nOTHER := $(shell date)\nx.py: x.h\n\tCFLAGS=-DNO mig -o $@":               `A ["-D" "TOSH_DATA_LENGTH=50"]`,
		"COMPONENT=A\ndefine X\nCFLAGS=-DNO\nendef":                                                          `A []`,
	} {
		if app, err := read(text); err != nil || fmt.Sprintf("%s %q", app.Component, app.Flags) != want {
			t.Errorf("%q gives %s %q, %v; want %s", text, app.Component, app.Flags, err, want)
		}
	}
	for text, want := range map[string]string{
		"CFLAGS=-DX":                        "COMPONENT is not set",
		"COMPONENT=A\nendif":                "2: endif closes nothing",
		"COMPONENT=$(COMPONENT)":            "refers to itself",
		"COMPONENT=A\nCFLAGS=$(shell date)": "make devs",
		"CFLAGS=$(addprefix -I,$(DIRS))":    "make devs",
		"A=x\n" + strings.Repeat("A:=$(A)$(A)\n", 40) + "COMPONENT=$(A)": "limit",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gives %v, want %q", text, err, want)
		}
	}
}

func FuzzMakefile(f *testing.F) {
	f.Add("ifeq ($(A),b)\nCOMPONENT=T\nelse\nCOMPONENT := A\nendif\nCFLAGS += -DS=\\\"$(COMPONENT)\\\" \\\n -I.")
	f.Fuzz(func(t *testing.T, text string) {
		if app, err := read(text); err == nil && app.Component == "" {
			t.Fatal("no component")
		}
	})
}

func TestTheTreeIsFoundInAVariableThatIsExpandedAtOnce(t *testing.T) {
	app, err := read("COMPONENT = C\nNET := $(TOSDIR)/lib/net\nCFLAGS := -I$(NET)/ctp -I$(TINYOS_ROOT_DIR)/tos/lib\n")
	if err != nil || !slices.Equal(app.Flags, []string{"-I%T/lib/net/ctp", "-I%T/../tos/lib"}) {
		t.Errorf("got %q, %v", app.Flags, err)
	}
}
