package workbench

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/space"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
)

// A form is a model's schema, as the page needs it.
type form struct {
	Name   string         `json:"name"`
	Fields []field        `json:"fields"`
	Tables []engine.Table `json:"tables"`
}

// A field is a parameter with its type flattened: the choices and fields of all its options and items.
type field struct {
	Name     string      `json:"name"`
	Column   string      `json:"column"`
	Group    string      `json:"group"`
	Help     string      `json:"help"`
	Kind     engine.Kind `json:"kind"`
	Expects  string      `json:"expects"`
	Unit     string      `json:"unit"`
	Default  string      `json:"default"`
	Required bool        `json:"required"`
	// NamesNodes says that its whole numbers are those of nodes, which change when one is deleted.
	NamesNodes bool `json:"namesNodes"`
	// Fewest is the least length of its innermost list.
	Fewest  float64  `json:"fewest"`
	Choices []string `json:"choices"`
	Fields  []field  `json:"fields"`
}

func (s *Server) model(name string) (engine.Model, error) {
	var names []string
	for _, model := range s.models {
		if strings.EqualFold(model.Schema().Name, strings.TrimSpace(name)) {
			return model, nil
		}
		names = append(names, model.Schema().Name)
	}
	return nil, cmp.Or(s.allow(name), fault.Inputf("%q is not a model%s", name, suggest.Hint(name, names)))
}

func (s *Server) form(r *http.Request) (form, error) {
	model, err := s.model(r.URL.Query().Get("model"))
	if err != nil {
		return form{}, err
	}
	schema := model.Schema()
	return form{schema.Name, fieldsOf(schema.Params), append([]engine.Table{}, schema.Tables...)}, nil
}

func fieldsOf(record *engine.Type) []field {
	fields := []field{}
	for _, p := range record.Fields {
		f := field{
			Name: p.Name, Column: p.Column(), Group: p.Group, Help: p.Help, Kind: p.Type.Kind, Expects: p.Type.String(),
			Default: cmp.Or(p.DefaultHelp, engine.Format(p.Default)), Required: p.Required, Choices: []string{}, Fields: []field{},
		}
		f.NamesNodes = p.Name == "nodes" && p.Type.Kind == engine.KindList // whatever the range of their ids
		f.absorb(p.Type)
		fields = append(fields, f)
	}
	return fields
}

func (f *field) absorb(t *engine.Type) {
	switch t.Kind {
	case engine.KindBool:
		f.Choices = append(f.Choices, "true", "false")
	case engine.KindChoice:
		f.Choices = append(f.Choices, t.Choices...)
	case engine.KindInt:
		f.NamesNodes = f.NamesNodes || t.Bounds.Max != nil && *t.Bounds.Max == space.MaxID
	case engine.KindNumber:
		f.Unit = t.Unit
	case engine.KindRecord:
		f.Fields = append(f.Fields, fieldsOf(t)...)
	case engine.KindList:
		f.Fewest = t.Bounds.Clip(0)
		f.absorb(t.Elem)
	case engine.KindOneOf:
		for _, option := range t.Options {
			f.absorb(option)
		}
	}
}
