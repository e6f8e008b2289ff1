package plot

import (
	"fmt"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
)

// describe names a point by its axes.
func (s *source) describe(point int) string {
	var pairs []string
	for _, axis := range s.varied {
		if p, err := s.split(axis.Name); err == nil {
			pairs = append(pairs, p.Name+"="+p.text(p.level(point)))
		}
	}
	return strings.Join(pairs, ", ")
}

func (s *source) statistic() string {
	if s.query.Method == analysis.Median {
		return "Medians"
	}
	return "Means"
}

func (s *source) intervals() string {
	return fmt.Sprintf("%s%% confidence intervals", chart.Rounded(100*s.query.Confidence, 6))
}

// pooled is the end of a caption, naming the axes that a figure does not tell apart.
func (s *source) pooled(shown ...string) string {
	var others []string
	for _, axis := range s.varied {
		if !slices.Contains(shown, axis.Name) {
			others = append(others, axis.Name)
		}
	}
	if len(others) == 0 {
		return ""
	}
	return " Pooled over " + and(others) + "."
}

func and(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
