package workbench

import (
	"encoding/json"
	"errors"
	"net/http"
	"strconv"
	"strings"

	"github.com/airsweep/airsweep/cmd/internal/workbench/yamledit"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep/study"
)

// A draft is a study as the page has it, with the point and seed that it shows.
type draft struct {
	Path  string          `json:"path"`
	Text  string          `json:"text"`
	Edits []yamledit.Edit `json:"edits"`
	Point int             `json:"point"`
	Seed  int64           `json:"seed"`
}

// A review says what a draft means after its edits.
type review struct {
	Text string `json:"text"`
	// Tree is nil if the text is not YAML.
	Tree     json.RawMessage `json:"tree"`
	Model    string          `json:"model"`
	Problems []problem       `json:"problems"`
	Warnings []problem       `json:"warnings"`
	Points   int             `json:"points"`
	Runs     int             `json:"runs"`
	Adaptive bool            `json:"adaptive"`
	// Label, Values and Defaults are those of Point.
	Point    int               `json:"point"`
	Label    string            `json:"label"`
	Values   map[string]any    `json:"values"`
	Defaults map[string]string `json:"defaults"`
}

type problem struct {
	Line    int      `json:"line"`
	Path    []string `json:"path"`
	Message string   `json:"message"`
}

func (s *Server) review(r *http.Request, d draft) (review, error) {
	for _, edit := range d.Edits {
		var err error
		if err = errors.Join(r.Context().Err(), checkStudySize(len(d.Text))); err != nil {
			return review{}, err
		}
		if d.Text, err = yamledit.Apply(d.Text, edit); err != nil {
			return review{}, fault.Input(err)
		}
	}
	parsed, _, err := s.parse(r.Context(), d.Path, d.Text, true)
	if _, refused := errors.AsType[refusal](err); refused {
		return review{}, err
	}
	v := review{Text: d.Text, Problems: []problem{}, Warnings: []problem{}, Values: map[string]any{}, Defaults: map[string]string{}}
	var head struct{ Model string }
	v.Tree, _ = yamledit.JSON(d.Text) // if either fails, the study's problems say why
	_ = json.Unmarshal(v.Tree, &head)
	if model, err := s.model(head.Model); err == nil {
		v.Model = model.Schema().Name
		v.describe(model.Schema().Params.Defaults())
	}
	switch barred := s.allow(head.Model); {
	case barred != nil:
		v.Problems = []problem{{Path: []string{"model"}, Message: barred.Error()}}
	case err != nil:
		found := study.Problems{{Cause: err.Error()}}
		errors.As(err, &found)
		v.Problems = problemsOf(found)
	default:
		point := pointOf(parsed, d.Point)
		v.Points, v.Runs, v.Adaptive = parsed.Len(), parsed.Runs(), len(parsed.Seeds.Until) > 0
		v.Point, v.Label = point.Index, labelOf(parsed, point)
		v.Warnings = problemsOf(parsed.Warnings)
		v.describe(point.Values)
	}
	return v, nil
}

func pointOf(s *study.Study, index int) study.Point { return s.Point(max(0, min(index, s.Len()-1))) }

func labelOf(s *study.Study, point study.Point) string {
	parts := make([]string, len(s.Axes))
	for i, axis := range s.Axes {
		parts[i] = axis.Name + " " + shorten(point.Labels[i])
	}
	return strings.Join(parts, " · ")
}

// shorten cuts a value that may be a list of a thousand positions.
func shorten(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}

func (v *review) describe(values engine.Values) {
	for param, value := range values.All() {
		v.Values[param.Name] = treeOf(value)
		v.Defaults[param.Name] = engine.Format(values.Default(param.Name))
	}
}

// treeOf gives a value the shape that it would have in [yamledit.JSON].
func treeOf(value any) any {
	switch value := value.(type) {
	case nil:
		return nil
	case *engine.File:
		return value.Name()
	case []any:
		list := make([]any, len(value))
		for i, item := range value {
			list[i] = treeOf(item)
		}
		return list
	case engine.Values:
		return record(value)
	}
	return engine.Format(value)
}

// A record keeps its fields in the order of their declaration, for when the page writes it into a study.
type record engine.Values

func (r record) MarshalJSON() ([]byte, error) {
	var fields []string
	for name, value := range engine.Values(r).Changed() {
		data, err := json.Marshal(treeOf(value))
		if err != nil {
			return nil, err
		}
		fields = append(fields, strconv.Quote(name)+":"+string(data))
	}
	return []byte("{" + strings.Join(fields, ",") + "}"), nil
}

func problemsOf(found study.Problems) []problem {
	problems := []problem{}
	for _, p := range found {
		path := strings.FieldsFunc(p.Path, func(r rune) bool { return strings.ContainsRune(".[]", r) })
		problems = append(problems, problem{p.Line, path, p.Cause})
	}
	return problems
}
