package workbench

import (
	"net/http"
	"regexp"
	"strings"

	"github.com/airsweep/airsweep/internal/text"
	"github.com/airsweep/airsweep/studies"
)

// A catalog is what a user can start from.
type catalog struct {
	Folder   string  `json:"folder"`
	Examples []entry `json:"examples"`
	Studies  []entry `json:"studies"`
	Results  []entry `json:"results"`
	Models   []entry `json:"models"`
}

type entry struct {
	Name    string `json:"name"`
	Model   string `json:"model"`
	Summary string `json:"summary"`
}

func (s *Server) catalog(*http.Request) (catalog, error) {
	const mostListed, headBytes = 200, 64 << 10
	c := catalog{s.folder.path, []entry{}, []entry{}, []entry{}, []entry{}}
	for _, model := range s.models {
		c.Models = append(c.Models, entry{Name: model.Schema().Name, Summary: model.Schema().Help})
	}
	for _, example := range studies.List() {
		data, _ := studies.FS.ReadFile(example.Name + ".yaml") // it was just listed
		c.Examples = s.offer(c.Examples, example.Name, data)
	}
	files, stores := s.folder.survey()
	for _, name := range files {
		if data, err := s.folder.read(name, headBytes); err == nil && len(c.Studies) < mostListed {
			c.Studies = s.offer(c.Studies, name, data)
		}
	}
	for _, dir := range stores[:min(len(stores), mostListed)] {
		c.Results = append(c.Results, s.describeResults(dir))
	}
	return c, nil
}

// modelKey finds a study's model without parsing, so that a study with a mistake in it is offered too.
var modelKey = regexp.MustCompile(`(?m)(?:^model|"model")\s*:\s*["']?(\w+)`)

// offer adds a study to a list, if it is one for a model of the workbench.
func (s *Server) offer(list []entry, name string, data []byte) []entry {
	data, _ = text.Decode(data) // what is not text names no model
	match := modelKey.FindSubmatch(data)
	if match == nil {
		return list
	}
	model, err := s.model(string(match[1]))
	if err != nil {
		return list
	}
	first, _, _ := strings.Cut(string(data), "\n")
	summary, isComment := strings.CutPrefix(first, "#")
	if !isComment {
		summary = ""
	}
	return append(list, entry{name, model.Schema().Name, strings.TrimSpace(summary)})
}

// describeResults reads only the manifest, since a store may hold millions of runs.
func (s *Server) describeResults(dir string) entry {
	name := dir + "/manifest.json"
	described := entry{Name: dir}
	if data, err := s.folder.read(name, 4096); err == nil {
		if match := modelKey.FindSubmatch(data); match != nil {
			described.Model = string(match[1])
		}
	}
	if info, err := s.folder.check(name); err == nil {
		described.Summary = "Last run on " + info.ModTime().Format("2 January 2006 at 15:04")
	}
	return described
}
