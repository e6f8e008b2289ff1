// Package reference turns a model's schema into its manual, for a terminal or as a Markdown page.
package reference

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/engine"
)

// A section is one heading of the manual. Each entry has a name, a help text, and facts under the section's labels.
type section struct {
	title, intro string
	labels       []string
	entries      []entry
}

type entry struct {
	name, help string
	facts      []string
}

func sections(schema *engine.Schema) []section {
	all := append(parameters(schema.Params), presets(schema.Params)...)
	if len(schema.Metrics) > 0 {
		all = append(all, metrics(schema))
	}
	for _, table := range schema.Tables {
		s := section{
			title: "Table " + table.Name, labels: []string{"Type"},
			intro: fmt.Sprintf("%s. Stored from log: %s.", strings.TrimSuffix(table.Help, "."), table.Level),
		}
		for _, column := range table.Columns {
			s.entries = append(s.entries, entry{column.Name, column.Help, []string{string(column.Kind)}})
		}
		all = append(all, s)
	}
	return all
}

func parameters(record *engine.Type) []section {
	var groups []section
	for param, value := range record.Defaults().All() {
		title := strings.TrimSuffix("Parameters: "+param.Group, ": ")
		i := slices.IndexFunc(groups, func(s section) bool { return s.title == title })
		if i < 0 {
			i, groups = len(groups), append(groups, section{title: title, labels: []string{"Default", "Takes"}})
		}
		groups[i].entries = appendParam(groups[i].entries, "", param, value)
	}
	return groups
}

// appendParam adds a parameter, then the fields of any records inside it.
func appendParam(entries []entry, prefix string, param *engine.Param, value any) []entry {
	name := prefix + param.Name
	entries = append(entries, entry{name, param.Help, []string{fallback(param, value), takes(param.Type)}})
	if record, path := recordIn(param.Type); record != nil {
		for field, value := range record.Defaults().All() {
			entries = appendParam(entries, name+path+".", field, value)
		}
	}
	return entries
}

func recordIn(t *engine.Type) (record *engine.Type, path string) {
	switch t.Kind {
	case engine.KindRecord:
		return t, ""
	case engine.KindList:
		record, path = recordIn(t.Elem)
		return record, "[]" + path
	}
	for _, option := range t.Options {
		if record, path = recordIn(option); record != nil {
			break
		}
	}
	return record, path
}

func takes(t *engine.Type) string {
	switch {
	case t.Kind == engine.KindRecord:
		return "a map"
	case t.Kind != engine.KindList:
		return t.String()
	case t.Elem.Kind == engine.KindList:
		return "a list of lists"
	case t.Elem.Kind == engine.KindRecord:
		return "a list of maps"
	}
	return "a list, each " + takes(t.Elem)
}

func fallback(param *engine.Param, value any) string {
	if param.Required {
		return "none, required"
	}
	return cmp.Or(param.DefaultHelp, Value(param.Type, value))
}

// Value writes a parameter's value with its unit.
func Value(t *engine.Type, value any) string {
	if _, plain := value.(float64); plain {
		return engine.Format(value) + t.Unit
	}
	return engine.Format(value)
}

func presets(record *engine.Type) []section {
	var all []section
	for _, chooser := range record.Fields {
		s := section{title: "Defaults set by " + chooser.Name}
		for _, choice := range slices.Sorted(maps.Keys(chooser.Presets)) {
			var settings []string
			for _, field := range record.Fields {
				if value, ok := chooser.Presets[choice][field.Name]; ok {
					settings = append(settings, field.Name+": "+Value(field.Type, value))
				}
			}
			if len(settings) > 0 {
				s.entries = append(s.entries, entry{name: choice, help: strings.Join(settings, ", ")})
			}
		}
		if len(s.entries) > 0 {
			all = append(all, s)
		}
	}
	return all
}

func metrics(schema *engine.Schema) section {
	s := section{title: "Metrics", labels: []string{"Better"}}
	var headline []string
	for _, metric := range schema.Metrics {
		if metric.Headline {
			headline = append(headline, metric.Name)
		}
		s.entries = append(s.entries, entry{metric.Name, metric.Help, []string{string(metric.Better)}})
	}
	if len(headline) > 0 {
		s.intro = "Tables show " + strings.Join(headline, ", ") + " unless --metrics names others."
	}
	return s
}
