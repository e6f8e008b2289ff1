package text

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryWayOfSavingReadsAlike(t *testing.T) {
	const clean = "id;étage\n1;2 €\n"
	for name, saved := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"bare UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "bare UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32BE": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			data, err := saved.NewEncoder().Bytes([]byte(strings.ReplaceAll(clean, "\n", end)))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Decode(data); err != nil || string(got) != clean {
				t.Errorf("%s, %q: got %q, %v", name, end, got, err)
			}
		}
	}
}

func TestBinaryIsRefused(t *testing.T) {
	if _, err := Decode([]byte("PK\x03\x04\x00\x00\x08")); err == nil {
		t.Error("a zip file passed for text")
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Add([]byte("\xef\xbb\xbf\xe9"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if got, err := Decode(data); err == nil && (!utf8.Valid(got) || strings.ContainsAny(string(got), "\r\x00")) {
			t.Errorf("%q became %q", data, got)
		}
	})
}

func TestInert(t *testing.T) {
	for text, want := range map[string]string{"=1+1": "'=1+1", "@a": "'@a", "-x": "'-x", "+x": "'+x", "a=b": "a=b", "": ""} {
		if got := Inert(text); got != want {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestAStrayByteSpoilsNothingElse(t *testing.T) {
	if got, err := Decode([]byte("# 20\xb0C\nétage\n")); err != nil || string(got) != "# 20°C\nétage\n" {
		t.Errorf("got %q, %v", got, err)
	}
}
