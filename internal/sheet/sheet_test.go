package sheet

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestNumbers(t *testing.T) {
	for cell, want := range map[string]string{
		"1.5": "1.5", "1,5": "1.5", "−2": "-2", "+1E3": "1000", "'7": "7", "-0": "0", ".5": "0.5",
		"1 234,5": "1234.5", "1,234.5": "1234.5", "1.234,5": "1234.5", "1'234": "1234",
		"95%": "95%", "-80 DBM": "-80dBm", "2,5 m": "2.5m",
		"": "", "-": "", "1e999": "", "NaN": "", "0x10": "", "1_000": "", "1.2.3": "", "1,2,3": "", "1 2": "", "3 apples": "", "2026-05-01": "",
	} {
		got := ""
		if n, ok := parseNumber(cell); ok {
			got = fmt.Sprint(n.value) + n.unit
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", cell, got, want)
		}
	}
}

func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var text strings.Builder
		var want, got [][]string
		writer := csv.NewWriter(&text)
		writer.Comma, writer.UseCRLF = rapid.SampledFrom([]rune(",;\t")).Draw(t, "separator"), rapid.Bool().Draw(t, "CRLF")
		number := rapid.StringMatching(`-?\d{1,4}([.,]\d\d)?`)
		for range rapid.IntRange(1, 6).Draw(t, "rows") {
			want = append(want, []string{rapid.StringMatching(`[a-zé]([ ,;"\n]?[a-z]){0,3}`).Draw(t, "name"), number.Draw(t, "x"), number.Draw(t, "y")})
		}
		if err := writer.WriteAll(want); err != nil {
			t.Fatal(err)
		}
		s, err := Open("f", []byte(text.String()))
		if err != nil {
			t.Fatal(err)
		}
		for row := range s.Rows(0) {
			got = append(got, []string{row.Cell(0), row.Cell(1), row.Cell(2) + row.Cell(3)})
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%q was read as %q", text.String(), got)
		}
	})
}

func TestLinesKeepTheirNumbers(t *testing.T) {
	s, err := Open("f", []byte("sep=,\n5\" shelf\n\n\"a\nb\",1\n-----\n# note\nc,2 # end\n"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for row := range s.Rows(0) {
		got = append(got, fmt.Sprint(row.Line, ":", row.Cell(0), row.Cell(1)))
	}
	if want := []string{`2:5" shelf`, "4:a\nb1", "8:c2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLabels(t *testing.T) {
	for text, want := range map[string]string{
		"posX (cm)": "[pos x] cm", "RSSI_dBm": "[rssi] dBm", "PDR %": "[pdr] %", "node1": "[node 1] ", "#": "[id] ",
	} {
		if label := NewLabel(text); fmt.Sprint(label.Words, " ", label.Unit) != want {
			t.Errorf("%q: got %+v, want %s", text, label, want)
		}
	}
}
