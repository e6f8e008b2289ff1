package table

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/text"
)

// field adds a column for programs. If an outside program's own names have taken its name, it gets an underscore.
func (t *Table) field(name string, value func(record int) any) {
	for slices.ContainsFunc(t.fields, func(f field) bool { return f.name == name }) {
		name += "_"
	}
	t.fields = append(t.fields, field{name, value})
}

func (f field) at(record int) any {
	value := f.value(record)
	if x, ok := value.(float64); ok && (math.IsNaN(x) || math.IsInf(x, 0)) {
		return nil
	}
	return value
}

func (t *Table) writeCSV(w *bufio.Writer) error {
	out, texts := csv.NewWriter(w), make([]string, len(t.fields))
	for i, f := range t.fields {
		texts[i] = text.Inert(f.name)
	}
	if err := out.Write(texts); err != nil {
		return err
	}
	for record := range t.records {
		for i, f := range t.fields {
			value := f.at(record)
			if label, ok := value.(string); ok {
				value = text.Inert(label)
			}
			texts[i] = engine.Format(value)
		}
		if err := out.Write(texts); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// writeJSON writes an array with an object for each record, one to a line, with its keys in the columns' order.
func (t *Table) writeJSON(w *bufio.Writer) {
	keys := make([]string, len(t.fields))
	for i, f := range t.fields {
		keys[i] = jsonValue(f.name) + ": "
	}
	fmt.Fprint(w, "[")
	texts, separator := make([]string, len(t.fields)), "\n"
	for record := range t.records {
		for i, f := range t.fields {
			texts[i] = keys[i] + jsonValue(f.at(record))
		}
		fmt.Fprint(w, separator, "  {", strings.Join(texts, ", "), "}")
		separator = ",\n"
	}
	fmt.Fprint(w, "\n]\n")
}

func jsonValue(value any) string {
	switch value.(type) {
	case nil:
		return "null"
	case string:
		quoted, _ := json.Marshal(value) // a string cannot fail
		return string(quoted)
	}
	return engine.Format(value)
}
