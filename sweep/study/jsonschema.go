package study

import (
	"encoding/json"
	"math"
	"regexp"
	"strings"
	"time"
	"unicode"

	"github.com/airsweep/airsweep/engine"
)

type object = map[string]any

// JSONSchema describes study files for these models, in draft 7, so that an editor can complete names and show
// help. It accepts every valid study, but finds fewer mistakes than [Load].
func JSONSchema(models []engine.Model) ([]byte, error) {
	var names []string
	var rules []any
	definitions := object{"range": closed(object{
		"from": quantity(), "to": quantity(), "step": quantity(),
		"count": whole(1, "How many values, the ends included"), "scale": choices(scales.Choices),
	}, "from", "to")}
	for _, model := range models {
		schema := model.Schema()
		_, open := model.(engine.OpenModel)
		names = append(names, schema.Name)
		definitions[schema.Name] = recordSchema(schema.Params, open, false)
		rules = append(rules, object{
			"if":   object{"required": []string{"model"}, "properties": object{"model": choices([]string{schema.Name})}},
			"then": object{"properties": sectionSchemas(schema, open)},
		})
	}
	section := func(help string) object { return object{"type": []string{"object", "null"}, "description": help} }
	root := closed(object{
		"$schema":    object{"type": "string"},
		"name":       object{"description": "A label, and the folder under results. It defaults to the file's name"},
		"model":      described(choices(names), "What is simulated"),
		"log":        described(choices([]string{"runs", "nodes", "packets", "trace"}), "How much is stored. The default is nodes"),
		"seeds":      seedsSchema(),
		"parameters": section("Values that are the same in every run"),
		"sweep":      section("Lists or ranges of values. Every combination is run"),
		"cases":      section("Labelled axes whose values set several parameters together"),
		"derive":     section("Parameters computed for each point, such as nodes * 40ms"),
		"where":      object{"type": []string{"string", "boolean", "array", "null"}, "description": "A condition that points must meet"},
		"sample": described(anyOf(object{"type": "null"}, closed(object{
			"method": choices(methods.Choices), "points": whole(1, "How many points to draw"),
			"seed": whole(0, "Picks another sample"), "ranges": section("[low, high], {from, to, scale} or {values} for each parameter"),
		}, "points", "ranges")), "Points drawn from ranges, for spaces too large to cross"),
	}, "model")
	root["$schema"], root["title"] = "http://json-schema.org/draft-07/schema#", "An airsweep study"
	root["definitions"], root["allOf"] = definitions, rules
	text, err := json.MarshalIndent(root, "", "  ")
	return append(text, '\n'), err
}

func seedsSchema() object {
	return described(anyOf(whole(1, "Seeds 1 to this"), object{"type": "array", "minItems": 1, "items": whole(0, "A seed")},
		closed(object{
			"min": whole(2, "The fewest seeds for a point"), "max": whole(2, "The most seeds for a point"),
			"until": object{"type": "object", "additionalProperties": quantity(), "description": "For each metric a half-width, such as 0.005 or 5%"},
		}, "until")), "A number of seeds, a list of them, or a precision to reach. The default is 10")
}

func sectionSchemas(schema *engine.Schema, open bool) object {
	record := "#/definitions/" + schema.Name
	swept, named := object{}, object{}
	for _, param := range schema.Params.Fields {
		one := object{"$ref": record + "/properties/" + param.Name}
		forms := []any{object{"type": "array", "minItems": 1, "items": one}, one}
		if quantityType(param.Type) != nil {
			forms = append(forms, object{"$ref": "#/definitions/range"})
		}
		for _, name := range []string{param.Name, param.Column()} {
			swept[name], named[name] = described(anyOf(forms...), param.Help), object{"description": param.Help}
		}
	}
	keys := func(properties object) object { return object{"properties": properties, "additionalProperties": open} }
	return object{
		"parameters": object{"$ref": record},
		"sweep":      keys(swept),
		"derive":     keys(named),
		"sample":     object{"properties": object{"ranges": keys(named)}},
		"cases":      object{"additionalProperties": object{"type": "object", "additionalProperties": object{"$ref": record}}},
	}
}

// recordSchema requires fields only of a nested record: a model's own may be given in any section.
func recordSchema(t *engine.Type, open, nested bool) object {
	properties, required := object{}, []string{}
	for _, field := range t.Fields {
		property := described(typeSchema(field.Type), strings.TrimSuffix(field.Help, ".")+". Takes "+field.Type.String()+".")
		switch field.Default.(type) {
		case bool, int, float64, string:
			property["default"] = field.Default
		case time.Duration:
			property["default"] = engine.Format(field.Default)
		}
		if properties[field.Name] = property; field.Column() != field.Name {
			properties[field.Column()] = object{"description": "The same as " + field.Name}
		} else if field.Required && nested {
			required = append(required, field.Name)
		}
	}
	schema := closed(properties, required...)
	if !nested {
		schema["type"], schema["additionalProperties"] = []string{"object", "null"}, open
	}
	return schema
}

func typeSchema(t *engine.Type) object {
	bound := func(schema object, low, high string) object {
		if t.Bounds.Min != nil && !math.IsInf(*t.Bounds.Min, 0) {
			schema[low] = *t.Bounds.Min
		}
		if t.Bounds.Max != nil && !math.IsInf(*t.Bounds.Max, 0) {
			schema[high] = *t.Bounds.Max
		}
		return schema
	}
	switch t.Kind {
	case engine.KindBool:
		return anyOf(object{"type": "boolean"}, choices([]string{"true", "false", "yes", "no", "on", "off"}))
	case engine.KindInt:
		return bound(object{"type": []string{"integer", "string"}, "pattern": numberPattern}, "minimum", "maximum")
	case engine.KindNumber:
		return bound(quantity(), "minimum", "maximum")
	case engine.KindDuration:
		return anyOf(object{"type": "string", "pattern": numberPattern}, object{"const": 0})
	case engine.KindChoice:
		return choices(t.Choices)
	case engine.KindList:
		return bound(object{"type": "array", "items": typeSchema(t.Elem)}, "minItems", "maxItems")
	case engine.KindRecord:
		return recordSchema(t, false, true)
	case engine.KindOneOf:
		var options []any
		for _, option := range t.Options {
			options = append(options, typeSchema(option))
		}
		return anyOf(options...)
	}
	return object{"type": []string{"string", "number", "boolean"}}
}

const numberPattern = `^\s*[-+−]?\.?[0-9]`

func quantity() object { return object{"type": []string{"number", "string"}, "pattern": numberPattern} }

func whole(least int, help string) object {
	return object{"type": []string{"integer", "string"}, "pattern": numberPattern, "minimum": least, "description": help}
}

// choices offers the words for completion, and allows them in any letter case.
func choices(words []string) object {
	var patterns []string
	offered := make([]any, len(words))
	for i, word := range words {
		var pattern strings.Builder
		for _, r := range word {
			switch lower, upper := unicode.ToLower(r), unicode.ToUpper(r); {
			case r == '_' || r == '-':
				pattern.WriteString("[_-]")
			case lower != upper:
				pattern.WriteString("[" + string(lower) + string(upper) + "]")
			default:
				pattern.WriteString(regexp.QuoteMeta(string(r)))
			}
		}
		if offered[i] = word; decimal.MatchString(word) {
			offered[i] = json.Number(word)
		}
		patterns = append(patterns, pattern.String())
	}
	return anyOf(object{"enum": offered}, object{"type": "string", "pattern": "^(" + strings.Join(patterns, "|") + ")$"})
}

func closed(properties object, required ...string) object {
	schema := object{"type": "object", "properties": properties, "additionalProperties": false}
	if len(required) > 0 {
		schema["required"] = required
	}
	return schema
}

func anyOf(options ...any) object { return object{"anyOf": options} }

func described(schema object, help string) object {
	schema["description"] = help
	return schema
}
