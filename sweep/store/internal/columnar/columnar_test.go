package columnar

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/parquet/file"

	"github.com/airsweep/airsweep/engine"
)

var columns = []engine.Column{
	{Name: "on", Kind: engine.KindBool}, {Name: "n", Kind: engine.KindInt},
	{Name: "x", Kind: engine.KindNumber}, {Name: "text", Kind: engine.KindText},
}

var sinks = map[string]func(io.Writer, []engine.Column) Sink{
	"csv": NewCSV, "json": NewJSON, "arrow": NewArrow, "parquet": NewParquet,
}

func blockOf(rows ...[]any) *Block {
	b := NewBlock(columns)
	for _, row := range rows {
		for i, value := range row {
			AddValue(&b.Cells[i], columns[i].Kind, value)
		}
		b.Len++
	}
	return b
}

func rowsOf(b *Block) (rows [][]any) {
	for r := range b.Len {
		row := []any{b.Cells[0].Bools[r], int(b.Cells[1].Ints[r]), b.Cells[2].Numbers[r], b.Cells[3].Texts[r]}
		for i := range row {
			if !b.Cells[i].Valid[r] {
				row[i] = nil
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func encode(t *testing.T, format string, blocks ...*Block) []byte {
	var out bytes.Buffer
	sink := sinks[format](&out, columns)
	for _, b := range blocks {
		if err := sink.Write(b); err != nil {
			t.Fatal(err)
		}
	}
	if err := sink.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func decode(t *testing.T, data []byte) (rows [][]any, err error) {
	path := filepath.Join(t.TempDir(), "x.parquet")
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	b := NewBlock(columns)
	err = file.Each(b, func() error { rows = append(rows, rowsOf(b)...); return nil })
	return rows, err
}

var awkward = [][]any{
	{true, -7, -0.25, "=1+1"},
	{nil, nil, nil, nil},
	{false, math.MaxInt, 1e300, "a,\"b\"\nc"},
	{false, 0, 1e300, ""},
	{true, 1, 0.1, "-3.5"},
	{true, 1, 0.1, "-x"},
}

func TestParquetRoundTrip(t *testing.T) {
	// The texts repeat at first, then outgrow their dictionary and span pages.
	defer func(old int64) { dictionaryBytes = old }(dictionaryBytes)
	dictionaryBytes = 1 << 20
	var long [][]any
	for i := range 30_000 {
		long = append(long, []any{i%3 == 0, i, float64(i % 7), fmt.Sprintf("%0100d", max(i, 2000))})
	}
	nulls := [][]any{{nil, nil, nil, nil}}
	for _, groups := range [][][][]any{{}, {awkward}, {nulls, awkward}, {long, nulls, awkward}} {
		var blocks []*Block
		var want [][]any
		for _, rows := range groups {
			blocks, want = append(blocks, blockOf(rows...)), append(want, rows...)
		}
		if got, err := decode(t, encode(t, "parquet", blocks...)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%d rows came back as %d others: %v", len(want), len(got), err)
		}
	}
}

// Other tools skip row groups by their statistics, so wrong ones would lose rows without a sign.
func TestParquetStatistics(t *testing.T) {
	data := encode(t, "parquet",
		blockOf([]any{nil, -5, nil, "m"}, []any{nil, 3, nil, "b"}, []any{nil, nil, nil, nil}),
		blockOf([]any{nil, 7, nil, "z"}, []any{nil, 8, nil, "y"}, []any{nil, 8, nil, ""}))
	reader, err := file.NewParquetReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, group := range reader.MetaData().RowGroups {
		n, text := group.Columns[1].MetaData.Statistics, group.Columns[3].MetaData.Statistics
		got = append(got, fmt.Sprintf("%d %d %q %q", int8(n.MinValue[0]), n.MaxValue[0], text.MinValue, text.MaxValue))
	}
	if !reflect.DeepEqual(got, []string{`-5 3 "b" "m"`, `7 8 "" "z"`}) {
		t.Errorf("got %q", got)
	}
}

func TestParquetTextIsUTF8(t *testing.T) {
	if got, err := decode(t, encode(t, "parquet", blockOf([]any{nil, nil, nil, "a\xffb"}))); err != nil || got[0][3] != "a\uFFFDb" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestBrokenPagesAreNeverFewerRows(t *testing.T) {
	data := encode(t, "parquet", blockOf(awkward...))
	clear(data[4:12]) // the first page's header
	if rows, err := decode(t, data); err == nil {
		t.Errorf("got %d rows and no error", len(rows))
	}
	if _, err := decode(t, data[:len(data)/2]); err == nil {
		t.Error("half a file gave no error")
	}
}

type fullDisk struct{ room int }

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, errors.New("the disk is full")
	}
	return len(p), nil
}

func TestAFullDiskIsNeverASuccess(t *testing.T) {
	for format, newSink := range sinks {
		size := len(encode(t, format, blockOf(awkward...)))
		for room := size - 1; room >= 0; room -= 1 + room/8 {
			sink := newSink(&fullDisk{room}, columns)
			if err := errors.Join(sink.Write(blockOf(awkward...)), sink.Close()); err == nil {
				t.Errorf("%s: no error with room for %d of %d bytes", format, room, size)
			}
		}
	}
}

func TestCSV(t *testing.T) {
	got, err := csv.NewReader(bytes.NewReader(encode(t, "csv", blockOf(awkward[:3]...), blockOf(awkward[3:]...)))).ReadAll()
	want := [][]string{
		{"on", "n", "x", "text"}, {"true", "-7", "-0.25", "'=1+1"}, {"", "", "", ""},
		{"false", fmt.Sprint(math.MaxInt), "1e+300", "a,\"b\"\nc"}, {"false", "0", "1e+300", ""},
		{"true", "1", "0.1", "-3.5"}, {"true", "1", "0.1", "'-x"},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestJSON(t *testing.T) {
	var got []map[string]any
	if err := json.Unmarshal(encode(t, "json"), &got); err != nil || len(got) != 0 {
		t.Errorf("no rows came back as %v, %v", got, err)
	}
	if err := json.Unmarshal(encode(t, "json", blockOf(awkward[:3]...), blockOf(awkward[3:]...)), &got); err != nil {
		t.Fatal(err)
	}
	for i, row := range awkward {
		if got[i]["on"] != row[0] || got[i]["x"] != row[2] || got[i]["text"] != row[3] {
			t.Errorf("%v came back as %v", row, got[i])
		}
	}
}

func TestArrow(t *testing.T) {
	file, err := ipc.NewFileReader(bytes.NewReader(encode(t, "arrow", blockOf(awkward[:2]...), blockOf(awkward[2:]...))))
	if err != nil {
		t.Fatal(err)
	}
	record, err := file.Record(0)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(record.Columns())
	if file.NumRecords() != 2 || strings.Count(got, "(null)") != 4 || !strings.Contains(got, `[-0.25 (null)] ["=1+1"`) {
		t.Errorf("got %s", got)
	}
}
