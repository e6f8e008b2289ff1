// Package report writes a study's results as one HTML page that needs no network.
package report

import (
	"bytes"
	"context"
	"crypto/sha256"
	_ "embed" // the page's template, style and script
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/plot"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	style string
	//go:embed table.js
	script string

	pageTemplate = template.Must(template.New("page").Parse(pageSource))
)

// A Figure is one of a report's plots.
type Figure struct {
	// Section is the heading that it stands under.
	Section string
	// Title names it, and Caption says how to read it.
	Title, Caption string
	// Key names the points that it numbers, from 1. Notes say what should not be trusted.
	Key, Notes []string
	// SVG stands alone, or inside HTML. Users' text in it is escaped.
	SVG []byte
}

var headings = map[plot.Kind]string{
	plot.Effects:      "What matters",
	plot.Line:         "Each axis",
	plot.Heatmap:      "Pairs of axes",
	plot.Tradeoff:     "Trade-offs",
	plot.Distribution: "Distributions",
	plot.Map:          "Map",
}

// Figures returns the plots of the report that [Write] would write, in order.
func Figures(ctx context.Context, results *analysis.Results, q analysis.Query) ([]Figure, error) {
	overview, err := plot.NewOverview(ctx, results, q)
	if err != nil {
		return nil, err
	}
	return render(overview)
}

func render(overview *plot.Overview) ([]Figure, error) {
	figures := make([]Figure, len(overview.Figures))
	for i, f := range overview.Figures {
		var svg bytes.Buffer
		if err := f.Write(&svg, plot.SVG); err != nil {
			return nil, err
		}
		section, known := headings[f.Kind]
		if !known {
			section = "In detail"
		}
		figures[i] = Figure{section, f.Title, f.Caption, f.Key, f.Notes, svg.Bytes()}
	}
	return figures, nil
}

type page struct {
	provenance
	Sections []section
	Table    grid
	Style    template.CSS
	Script   template.JS
	// Policy lets the page run its own script and load nothing, should a label ever get past the escaping.
	Policy string
}

type section struct {
	Heading string
	Figures []inlineFigure
}

type inlineFigure struct {
	Figure
	Image template.HTML
}

// Write writes the report for the query's metrics, or for the headline ones. The query's By and Limit do not apply.
func Write(ctx context.Context, w io.Writer, results *analysis.Results, q analysis.Query) error {
	overview, err := plot.NewOverview(ctx, results, q)
	if err != nil {
		return err
	}
	figures, err := render(overview)
	if err != nil {
		return err
	}
	hash := sha256.Sum256([]byte(script))
	p := page{
		provenance: newProvenance(results, q), Table: newGrid(overview.Summary), Style: template.CSS(style), Script: template.JS(script),
		Policy: "default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'",
	}
	// A caveat of the whole study is given once, at the top, rather than under every figure.
	p.Warnings = append(p.Warnings, overview.Summary.Notes...)
	p.Caveats = caveats(overview.Summary).Notes()
	for _, f := range figures {
		if len(p.Sections) == 0 || p.Sections[len(p.Sections)-1].Heading != f.Section {
			p.Sections = append(p.Sections, section{Heading: f.Section})
		}
		f.Notes = slices.DeleteFunc(f.Notes, func(note string) bool {
			return slices.ContainsFunc(p.Caveats, func(caveat string) bool { return strings.Contains(note, caveat) })
		})
		last := &p.Sections[len(p.Sections)-1]
		last.Figures = append(last.Figures, inlineFigure{f, template.HTML(f.SVG)})
	}
	return pageTemplate.Execute(w, p)
}

func caveats(summary *analysis.Summary) analysis.Caveat {
	var all analysis.Caveat
	for _, row := range summary.Rows {
		for _, e := range row.Estimates {
			all |= e.Caveats
		}
	}
	return all
}
