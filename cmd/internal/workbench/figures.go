package workbench

import (
	"net/http"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/report"
)

// A figure is one of the report's plots.
type figure struct {
	Title   string   `json:"title"`
	Caption string   `json:"caption"`
	Key     []string `json:"key,omitempty"`
	Notes   []string `json:"notes,omitempty"`
	SVG     string   `json:"svg"`
}

func (s *Server) figures(r *http.Request) ([]figure, error) {
	results, err := s.results(r.Context(), r.URL.Query().Get("dir"))
	if err != nil {
		return nil, err
	}
	plots, err := report.Figures(r.Context(), results, analysis.Query{Metrics: metricsOf(r)})
	figures := []figure{}
	for _, plot := range plots {
		figures = append(figures, figure{plot.Title, plot.Caption, plot.Key, plot.Notes, string(plot.SVG)})
	}
	return figures, err
}
