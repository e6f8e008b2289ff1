package workbench

import (
	"net/http"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
)

// A picture is a layout, less the links that no map could show.
type picture struct {
	*engine.Layout
	Omitted int `json:"omitted"`
}

func (s *Server) layout(r *http.Request, d draft) (picture, error) {
	parsed, _, err := s.parse(r.Context(), d.Path, d.Text, true)
	if err != nil {
		return picture{}, err
	}
	return pictureOf(parsed.Model, pointOf(parsed, d.Point).Values, d.Seed)
}

func pictureOf(model engine.Model, values engine.Values, seed int64) (picture, error) {
	const mostLinks = 100_000
	if err := model.Check(values); err != nil { // a glance may have passed this point over
		return picture{}, fault.Input(err)
	}
	scenario, err := model.Prepare(values)
	if err != nil {
		return picture{}, fault.Input(err)
	}
	layout := &engine.Layout{}
	if mapper, ok := scenario.(engine.Mapper); ok {
		if layout, err = mapper.Layout(seed); err != nil {
			return picture{}, fault.Input(err)
		}
	}
	shown := min(len(layout.Links), mostLinks)
	return picture{&engine.Layout{
		Devices: append([]engine.Device{}, layout.Devices...), Links: append([]engine.Link{}, layout.Links[:shown]...), Walls: layout.Walls,
	}, len(layout.Links) - shown}, nil
}
