package workbench

import "net/http"

type figure struct {
	Title string `json:"title"`
	SVG   string `json:"svg"`
}

func (s *Server) figures(r *http.Request) ([]figure, error) {
	_, err := s.results(r.Context(), r.URL.Query().Get("dir"))
	return []figure{}, err
}
