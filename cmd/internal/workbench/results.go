package workbench

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/table"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep/store"
)

const (
	pageRows = 200
	mostRuns = 500
)

func (s *Server) results(ctx context.Context, dir string) (*analysis.Results, error) {
	path, err := s.folder.storePath(dir)
	if err != nil {
		return nil, err
	}
	return analysis.Open(ctx, path)
}

// A summary is one page of the table of intervals.
type summary struct {
	Name     string         `json:"name"`
	Model    string         `json:"model"`
	Metrics  []metricChoice `json:"metrics"`
	Headers  []string       `json:"headers"`
	Rows     []row          `json:"rows"`
	Total    int            `json:"total"`
	PageSize int            `json:"pageSize"`
	Notes    []string       `json:"notes"`
}

type metricChoice struct {
	Name  string `json:"name"`
	Help  string `json:"help"`
	Shown bool   `json:"shown"`
}

type row struct {
	Point int    `json:"point"`
	Label string `json:"label"`
	Cells []cell `json:"cells"`
}

type cell struct {
	Text string `json:"text"`
	// Bar is an estimate's low end, value and high end, as shares of its column's range.
	Bar []float64 `json:"bar,omitempty"`
}

func metricsOf(r *http.Request) []string {
	return strings.FieldsFunc(r.URL.Query().Get("metrics"), func(r rune) bool { return r == ',' })
}

// summarize answers a query about the results that a request names.
func (s *Server) summarize(r *http.Request, q analysis.Query) (*analysis.Results, *analysis.Summary, error) {
	results, err := s.results(r.Context(), r.URL.Query().Get("dir"))
	if err != nil {
		return nil, nil, err
	}
	estimates, err := results.Summarize(r.Context(), q)
	return results, estimates, err
}

func (s *Server) summary(r *http.Request) (summary, error) {
	n, err := numbers(r, "sort", "descending", "page")
	if err != nil {
		return summary{}, err
	}
	results, estimates, err := s.summarize(r, analysis.Query{Metrics: metricsOf(r)})
	if err != nil {
		return summary{}, err
	}
	sortRows(estimates, int(n[0]), n[1] != 0)
	laidOut, stored := table.Summary(estimates), results.Store().Study()
	page := summary{stored.Name, stored.Schema.Name, []metricChoice{}, append([]string{}, laidOut.Headers()...), []row{},
		laidOut.Len(), pageRows, append([]string{}, laidOut.Notes()...)}
	for _, metric := range results.Metrics() {
		shown := slices.ContainsFunc(estimates.Metrics, func(m engine.Metric) bool { return m.Name == metric.Name })
		page.Metrics = append(page.Metrics, metricChoice{metric.Name, metric.Help, shown})
	}
	first, bars := max(0, int(n[2]))*pageRows, barsOf(estimates)
	for i := first; i < min(first+pageRows, page.Total); i++ {
		point, cells := estimates.Rows[i].Point, make([]cell, len(page.Headers))
		for column := range cells {
			cells[column].Text = laidOut.Cell(i, column)
		}
		for m, estimate := range estimates.Rows[i].Estimates {
			cells[len(estimates.Axes)+m].Bar = bars[m](estimate)
		}
		page.Rows = append(page.Rows, row{point, pointLabel(results, point), cells})
	}
	return page, nil
}

// sortRows sorts by a column of [table.Summary], if there is such a column. Undefined values come last.
func sortRows(s *analysis.Summary, column int, descending bool) {
	key := func(r analysis.Row) (x float64) {
		switch m := column - len(s.Axes); {
		case m < 0:
			x = axisKey(s.Axes[column], r.Levels[column])
		case m < len(s.Metrics):
			x = r.Estimates[m].Value
		case len(r.Estimates) > 0:
			x = float64(slices.MaxFunc(r.Estimates, func(a, b analysis.Estimate) int { return a.N - b.N }).N)
		}
		if descending {
			return x
		}
		return -x
	}
	if column >= 0 {
		slices.SortStableFunc(s.Rows, func(a, b analysis.Row) int { return cmp.Compare(key(b), key(a)) }) // NaN is the least
	}
}

// axisKey orders numbers by size, and anything else as the study does.
func axisKey(axis analysis.Axis, level int) float64 {
	if x, ok := axis.Number(level); ok {
		return x
	}
	return float64(level)
}

// barsOf returns, for each metric, a function that places an estimate within the range of them all.
func barsOf(s *analysis.Summary) []func(analysis.Estimate) []float64 {
	ends := func(e analysis.Estimate) (low, high float64) {
		if math.IsNaN(e.Low + e.High) {
			return e.Value, e.Value
		}
		return e.Low, e.High
	}
	var bars []func(analysis.Estimate) []float64
	for m := range s.Metrics {
		least, most := math.Inf(1), math.Inf(-1)
		for _, r := range s.Rows {
			if low, high := ends(r.Estimates[m]); !math.IsNaN(low) {
				least, most = min(least, low), max(most, high)
			}
		}
		bars = append(bars, func(e analysis.Estimate) []float64 {
			low, high := ends(e)
			bar := []float64{(low - least) / (most - least), (e.Value - least) / (most - least), (high - least) / (most - least)}
			if len(s.Rows) < 2 || slices.ContainsFunc(bar, math.IsNaN) {
				return nil
			}
			return bar
		})
	}
	return bars
}

func pointLabel(results *analysis.Results, point int) string {
	var parts []string
	for _, axis := range results.Axes() {
		if factor, err := results.Store().Factor(axis.Name); err == nil {
			parts = append(parts, axis.Name+" "+shorten(axis.Text(factor.Level(point))))
		}
	}
	return strings.Join(parts, " · ")
}

// csv sends what "airsweep table --format csv" prints.
func (s *Server) csv(w http.ResponseWriter, r *http.Request) {
	var out bytes.Buffer
	_, estimates, err := s.summarize(r, analysis.Query{Metrics: []string{"all"}})
	if err == nil {
		err = table.Summary(estimates).Write(&out, table.CSV, table.Style{})
	}
	if err != nil {
		fail(w, err)
		return
	}
	w.Header().Set("Content-Type", "text/csv; charset=utf-8")
	_, _ = out.WriteTo(w) // a browser that has left needs no word
}

// A runList has the first runs of a point.
type runList struct {
	Headers []string   `json:"headers"`
	Runs    []runEntry `json:"runs"`
	Total   int        `json:"total"`
}

type runEntry struct {
	ID engine.ID `json:"id"`
	// Seed may be too large for a number in JavaScript.
	Seed  int64    `json:"seed,string"`
	Cells []string `json:"cells"`
}

var errEnough = errors.New("the wanted runs have been read")

func (s *Server) runs(r *http.Request) (runList, error) {
	n, err := numbers(r, "point")
	if err != nil {
		return runList{}, err
	}
	results, estimates, err := s.summarize(r, analysis.Query{Metrics: metricsOf(r), Limit: 1}) // only to learn which metrics the table shows
	if err != nil {
		return runList{}, err
	}
	stored, point := results.Store(), int(n[0])
	if point < 0 || point >= stored.Points() {
		return runList{}, fault.Inputf("these results have no point %d", point)
	}
	list, names := runList{[]string{}, []runEntry{}, stored.Tally(point).Done}, []string{}
	for _, metric := range estimates.Metrics {
		list.Headers, names = append(list.Headers, analysis.Label(metric)), append(names, metric.Name)
	}
	err = stored.Runs(r.Context(), names, func(batch *store.Runs) error {
		if batch.Point < point {
			return nil
		}
		for i := 0; batch.Point == point && i < min(len(batch.Seeds), mostRuns); i++ {
			entry := runEntry{stored.PointID(point).Run(batch.Seeds[i]), batch.Seeds[i], []string{}}
			for _, values := range batch.Metrics {
				entry.Cells = append(entry.Cells, rounded(values[i]))
			}
			list.Runs = append(list.Runs, entry)
		}
		return errEnough
	})
	if errors.Is(err, errEnough) {
		err = nil
	}
	return list, err
}

func rounded(x float64) string {
	switch {
	case math.IsNaN(x):
		return "–"
	case math.Abs(x) >= 1000:
		return engine.Format(math.Round(x))
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}
